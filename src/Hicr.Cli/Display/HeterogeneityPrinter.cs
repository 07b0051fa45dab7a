using Hicr.Engine.Results;
using Hicr.Files.Output;

namespace Hicr.Cli.Display;

/// <summary>Prints the tables that only some models have.</summary>
internal static class HeterogeneityPrinter
{
    public static void Print(Terminal terminal, AnalysisResult result)
    {
        foreach (var table in HeterogeneityTables.Of(result))
        {
            terminal.Print(table.Caption);
            TextTable.Print(terminal, table.Header, table.Rows);
        }

        if (result.Data.CensoringAsRisk)
            terminal.Print(CensoringRisk.Verdict(result.Best.CensoringTest) + "\n");
    }
}
