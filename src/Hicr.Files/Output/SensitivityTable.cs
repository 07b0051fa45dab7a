using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.Sensitivity;

namespace Hicr.Files.Output;

/// <summary>sensitivity.csv: a row for each group, risk, time and assumed tie.</summary>
internal static class SensitivityTable
{
    public const string FileName = "sensitivity.csv";

    public static void Write(Stream stream, DataSummary data, CohortSensitivity sensitivity)
    {
        using var csv = new CsvWriter(stream);
        csv.Header(
            "by",
            "group",
            "risk",
            "time",
            "tau",
            "decontaminated_survival",
            "low",
            "high",
            "worst_case",
            "best_case"
        );
        WriteGroup("(cohort)", "all", sensitivity.Everybody);
        foreach (var split in sensitivity.Splits)
        {
            foreach (var tied in split.Groups)
                WriteGroup(split.Column, tied.Group.Label, tied);
        }

        void WriteGroup(string by, string label, TiedGroup tied)
        {
            var curves = tied.Group.Fitted;
            foreach (var (r, risk) in data.Risks.Index())
            {
                foreach (var (t, time) in curves.Times.Index())
                {
                    foreach (var (tau, survival) in sensitivity.Taus.Zip(tied.Survival))
                    {
                        var (value, low, high) = survival[r][t];
                        csv.Text(by).Text(label).Text(risk).Number(time).Number(tau);
                        csv.Number(value).Number(low).Number(high);
                        csv.Number(GroupSensitivity.WorstCase(curves, t));
                        csv.Number(GroupSensitivity.BestCase(curves, r, t));
                        csv.EndRow();
                    }
                }
            }
        }
    }
}
