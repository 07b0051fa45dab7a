using Hicr.Files.Input;

namespace Hicr.Files.Output;

/// <summary>Lines an output table up with the user's own, of which some rows may have been left out.</summary>
internal static class InputRows
{
    /// <summary>
    /// The number of each person's first row, from 1, with their place in the cohort or null if left out.
    /// </summary>
    public static IEnumerable<(int Number, int? Person)> Enumerate(Dataset dataset)
    {
        var nextPerson = 0;
        foreach (var number in dataset.ListedRows ?? Enumerable.Range(1, dataset.Summary.RowsRead))
        {
            var isUsed = nextPerson < dataset.RowNumbers.Length && dataset.RowNumbers[nextPerson] == number;
            yield return (number, isUsed ? nextPerson : null);
            if (isUsed)
                nextPerson++;
        }
    }

    /// <summary>The name of the column of identifiers, or nothing if the table has none.</summary>
    public static string[] IdHeader(Dataset dataset) => dataset.Ids is null ? [] : [dataset.IdColumn ?? "id"];
}
