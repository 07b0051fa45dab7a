using Hicr.Files.Input.Columns;
using Hicr.Files.Input.Stored;

namespace Hicr.Files.Input.Stata;

/// <summary>Reads the sets of value labels with which a .dta file ends.</summary>
internal static class StataLabels
{
    private const int PaddingBytes = 3;
    private const int NumberBytes = 4;

    // The codes above this stand for . and .a to .z, which are missing whatever their labels say.
    private const int LargestCode = 2_147_483_620;

    /// <summary>Each set by its name.</summary>
    public static Dictionary<string, ValueLabels> Read(StataStream file, StoredCells cells)
    {
        Dictionary<string, ValueLabels> sets = [];
        file.Expect("<value_labels>");
        while (file.Release.IsTagged ? file.Accept("<lbl>") : file.Remaining > 0)
        {
            var length = file.ReadCount(NumberBytes);
            var name = cells.Decode(StataStream.UpToZero(file.Read(file.Release.NameBytes)));
            file.Skip(PaddingBytes);
            sets[name] = new ValueLabels(ReadSet(file, length, cells));
            file.Expect("</lbl>");
        }

        file.Expect("</value_labels></stata_dta>");
        return sets;
    }

    /// <summary>A set has two counts, where each label starts, each label's code, and then the labels.</summary>
    private static Dictionary<double, string> ReadSet(StataStream file, long length, StoredCells cells)
    {
        var count = file.ReadCount(NumberBytes);
        var textBytes = file.ReadCount(NumberBytes);
        if (length != 2 * NumberBytes * (count + 1) + textBytes)
            throw new InvalidDataException("a set of value labels has the wrong length");
        var starts = file.Read(NumberBytes * count);
        var codes = file.Read(NumberBytes * count);
        var texts = file.Read(textBytes);

        Dictionary<double, string> labels = [];
        var bytesUsed = 0L;
        for (var i = 0; i < count; i++)
        {
            var start = (long)file.ToUnsigned(starts.AsSpan(NumberBytes * i, NumberBytes));
            var code = (int)file.ToUnsigned(codes.AsSpan(NumberBytes * i, NumberBytes));
            if (start >= textBytes)
                throw new InvalidDataException("a value label lies outside its set");
            var label = StataStream.UpToZero(texts.AsSpan((int)start));

            // Labels that shared their bytes could fill the memory from a small file.
            bytesUsed += label.Length;
            if (bytesUsed > textBytes + Limits.Megabyte)
                throw new InvalidDataException("its value labels overlap");
            if (code <= LargestCode)
                labels[code] = cells.Decode(label);
        }

        return labels;
    }
}
