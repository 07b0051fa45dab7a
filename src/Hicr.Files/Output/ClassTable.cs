using Hicr.Files.Input;

namespace Hicr.Files.Output;

/// <summary>Each person's likeliest class and class probabilities, as CSV. Those come as [class][person].</summary>
internal static class ClassTable
{
    /// <summary>A row that was left out keeps its place, with empty cells.</summary>
    public static void Write(Stream stream, Dataset dataset, double[][] probabilities)
    {
        using var csv = new CsvWriter(stream);
        var probabilityNames = Enumerable.Range(1, probabilities.Length).Select(number => $"p{number}");
        csv.Header(["row", "class", .. probabilityNames, .. InputRows.IdHeader(dataset)]);
        foreach (var row in InputRows.Enumerate(dataset))
        {
            csv.Number(row.Number);
            if (row.Person is { } person)
            {
                csv.Number(Likeliest(probabilities, person) + 1);
                foreach (var column in probabilities)
                    csv.Number(column[person]);
            }
            else
            {
                csv.Blanks(1 + probabilities.Length);
            }

            if (dataset.Ids is { } ids)
                csv.Text(ids[row.Number - 1]);
            csv.EndRow();
        }
    }

    /// <summary>The class, counted from 0, with the person's highest probability. The first wins a tie.</summary>
    public static int Likeliest(double[][] probabilities, int person)
    {
        var likeliest = 0;
        for (var latentClass = 1; latentClass < probabilities.Length; latentClass++)
        {
            if (probabilities[latentClass][person] > probabilities[likeliest][person])
                likeliest = latentClass;
        }

        return likeliest;
    }
}
