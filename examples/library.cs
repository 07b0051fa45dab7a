// The Program.cs of a console project that references the package Hicr.Engine. Its argument is the path of cohort.csv.
using System.Globalization;
using Hicr.Engine;

var rows = File.ReadLines(args[0])
    .Skip(1)
    .Select(line => Array.ConvertAll(line.Split(','), cell => double.Parse(cell, CultureInfo.InvariantCulture)))
    .ToList();
var cohort = new CohortData
{
    Times = [.. rows.Select(row => row[0])],
    Outcomes = [.. rows.Select(row => (int)row[1])],
    Covariates = new Dictionary<string, double[]>
    {
        ["exposure"] = [.. rows.Select(row => row[2])],
        ["age"] = [.. rows.Select(row => row[3])],
    },
};

var result = CompetingRisks.Fit(cohort, new FitOptions { Classes = [1, 2, 3], Knots = [1, 2, 3] });
var ratio = result.HazardRatio(latentClass: 1, risk: 1, "exposure");
Console.WriteLine(FormattableString.Invariant($"{result.Weights.Count} classes, Ψ {result.Psi:0.00}"));
Console.WriteLine($"exposure in class 1: {ratio.Value:0.00} ({ratio.Low:0.00} to {ratio.High:0.00})");
