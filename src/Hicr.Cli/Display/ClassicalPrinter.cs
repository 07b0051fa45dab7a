using Hicr.Engine.Analyses.Results;
using Hicr.Files.Output;

namespace Hicr.Cli.Display;

/// <summary>Prints the hazard ratios of Cox and Fine–Gray regression.</summary>
internal static class ClassicalPrinter
{
    public static void Print(Terminal terminal, AnalysisResult result)
    {
        if (result.Classical is not { Cox.Count: > 0 } classical)
            return;
        var methods = classical.Methods();
        terminal.Print();
        terminal.Print(
            $"For comparison, without classes: hazard ratios for one unit of each covariate, with 95% intervals ({result.Settings.Ties}'s ties in Cox)."
        );
        TextTable.Print(
            terminal,
            ["risk", "covariate", .. methods.Select(method => method.Name)],
            classical.Cox.Select(
                (one, i) =>
                    (string[])
                        [one.Risk, one.Term, .. methods.Select(method => ClassicalTable.Ratio(method.Coefficients[i]))]
            ),
            labelColumns: 2
        );
        if (classical.FineGrayLeftOut is { } reason)
            terminal.Print(reason);
    }
}
