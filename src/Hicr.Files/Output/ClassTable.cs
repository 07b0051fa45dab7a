using Hicr.Files.Input;

namespace Hicr.Files.Output;

/// <summary>Each person's likeliest class and class probabilities. A row that was left out keeps its place, with empty cells.</summary>
internal static class ClassTable
{
    public static void Write(Stream stream, Dataset dataset, double[][] probabilities)
    {
        using var csv = new CsvWriter(stream);
        csv.Header([
            "row",
            "class",
            .. probabilities.Select((_, l) => $"p{l + 1}"),
            .. dataset.Ids is null ? [] : (string[])[dataset.IdColumn ?? "id"],
        ]);
        for (int row = 1, person = 0; row <= dataset.Summary.RowsRead; row++)
        {
            var isUsed = person < dataset.RowNumbers.Length && dataset.RowNumbers[person] == row;
            csv.Number(row).Number(isUsed ? Likeliest(probabilities, person) + 1 : null);
            foreach (var column in probabilities)
                csv.Number(isUsed ? column[person] : null);
            if (dataset.Ids is { } ids)
                csv.Text(ids[row - 1]);
            csv.EndRow();
            person += isUsed ? 1 : 0;
        }
    }

    public static int Likeliest(double[][] probabilities, int person)
    {
        var best = 0;
        for (var l = 1; l < probabilities.Length; l++)
            best = probabilities[l][person] > probabilities[best][person] ? l : best;
        return best;
    }
}
