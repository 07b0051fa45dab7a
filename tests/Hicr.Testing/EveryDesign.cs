using Hicr.Engine.Frame.Simulation;

namespace Hicr.Testing;

/// <summary>A table with intervals, strata, frequencies, weights, imputations and dates, all at once.</summary>
internal static class EveryDesign
{
    public const string Options =
        "--id id --entry entry --origin born --strata centre --frequency n --weights w --imputation m";

    public static string Table(int people)
    {
        var design = StudyDesigns.All["intervals"] with
        {
            Rows = people,
            Strata = [1, 2],
            Visits = new VisitDesign(Every: 5),
        };
        var born = new DateOnly(1950, 1, 1);
        string Date(double years) => $"{born.AddDays((int)Math.Ceiling(365.25 * years)):yyyy-MM-dd}";

        List<string> lines = ["m,id,born,entry,time,event,centre,n,w,z1,z2"];
        foreach (var imputation in new[] { 1, 2 })
        {
            foreach (var (id, person) in Simulator.Draw(design, seed: 1).Index())
            {
                var imputed = id % 5 == 0 ? Math.Sin(id * imputation) : person.Covariates[1];
                foreach (var row in person.Intervals(design.Visits))
                {
                    var followUp = $"{Date(0)},{Date(row.Entry)},{Date(row.Time)},{row.Outcome}";
                    var designCells = $"{row.Stratum},{1 + id % 2},{1 + id % 3}";
                    lines.Add($"{imputation},{id},{followUp},{designCells},{row.Covariates[0]},{imputed}");
                }
            }
        }

        return string.Join('\n', lines);
    }
}
