namespace Hicr.Files.Input.Columns;

/// <summary>The words that a file gives to a column's codes: 0 "alive", 1 "cancer".</summary>
internal sealed class ValueLabels
{
    private readonly Dictionary<double, string> labelByCode = [];

    /// <summary>Takes a file's labels. Codes that share one are kept apart, as "other (3)" and "other (4)".</summary>
    public ValueLabels(IEnumerable<KeyValuePair<double, string>> labels)
    {
        var tidied = labels.Select(pair => (Code: pair.Key, Label: ColumnNames.Tidy(pair.Value)));
        foreach (var alike in tidied.Where(pair => pair.Label.Length > 0).GroupBy(pair => Wording.Fold(pair.Label)))
        {
            var isShared = alike.Count() > 1;
            foreach (var (code, label) in alike)
                labelByCode[code] = isShared ? $"{label} ({NumberText.Label(code)})" : label;
        }

        HasOtherNumbers = labelByCode.Any(pair =>
            NumberText.Parse(pair.Value, out var number) != Spelling.Text && number != pair.Key
        );
    }

    /// <summary>Whether some label is a number other than its code, as when "0" has the code 1.</summary>
    public bool HasOtherNumbers { get; }

    /// <summary>The labels, from the lowest code up.</summary>
    public IReadOnlyList<string> InOrder => [.. labelByCode.OrderBy(pair => pair.Key).Select(pair => pair.Value)];

    /// <summary>Null if the code has no label.</summary>
    public string? Find(double code) => labelByCode.GetValueOrDefault(code);

    /// <summary>The codes whose label is this text, in any letter case.</summary>
    public IEnumerable<double> CodesOf(string text) =>
        labelByCode.Where(pair => pair.Value.Equals(text, StringComparison.OrdinalIgnoreCase)).Select(pair => pair.Key);

    /// <summary>The labels of all other codes than these.</summary>
    public ValueLabels Without(double[] codes) =>
        codes.Length == 0 ? this : new ValueLabels(labelByCode.Where(pair => !codes.Contains(pair.Key)));
}
