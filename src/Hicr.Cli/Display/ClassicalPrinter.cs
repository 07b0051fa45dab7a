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

        // Every method lists its coefficients in the same order.
        var methods = classical.Methods();
        List<string[]> rows = [];
        foreach (var (index, coefficient) in classical.Cox.Index())
        {
            var ratios = methods.Select(method => RatioText.Format(method.Coefficients[index]));
            rows.Add([coefficient.Risk, coefficient.Term, .. ratios]);
        }

        terminal.Print();
        terminal.Print(
            "For comparison, without classes: hazard ratios for one unit of each covariate, "
                + $"with 95% intervals ({result.Settings.Ties}'s ties in Cox)."
        );
        string[] header = ["risk", "covariate", .. methods.Select(method => method.Name)];
        TextTable.Print(terminal, header, rows, labelColumns: 2);
        if (classical.FineGrayLeftOut is { } reason)
            terminal.Print(reason);
    }
}
