using System.Globalization;
using Hicr.Engine;
using Hicr.Files.Input.Stored;

namespace Hicr.Files.Input.Stata;

/// <summary>What a .dta file says before its rows.</summary>
/// <remarks>The parts are read in their order. Newer files also have a map of them, which is not needed.</remarks>
internal sealed record StataLayout(int Rows, StataVariable[] Variables, long FirstRow)
{
    private const int UntaggedTitleAndDateBytes = 81 + 18;
    private const int MapBytes = 14 * 8;

    public int RowBytes => Variables[^1].Offset + Variables[^1].Width;

    /// <summary>Reads from the start of the file up to its first row.</summary>
    public static StataLayout Read(StataStream file, StoredCells cells, Limits limits)
    {
        var (columns, rows) = file.Accept("<stata_dta>") ? ReadTaggedHeader(file) : ReadUntaggedHeader(file);
        StoredTable.RequireSize(rows, columns, limits);
        var variables = ReadVariables(file, (int)columns, cells);
        SkipCharacteristics(file);
        file.Expect("<data>");
        return new StataLayout((int)rows, variables, file.Position);
    }

    private static (long Columns, long Rows) ReadUntaggedHeader(StataStream file)
    {
        var start = file.Read(4);
        file.Release = new StataRelease(start[0]);
        file.IsBigEndian = start[1] == 1;
        var columns = file.ReadCount(2);
        var rows = file.ReadCount(4);
        file.Skip(UntaggedTitleAndDateBytes);
        return (columns, rows);
    }

    private static (long Columns, long Rows) ReadTaggedHeader(StataStream file)
    {
        file.Release = ReadRelease(file);
        file.Expect("</release><byteorder>");
        file.IsBigEndian = file.Accept("MSF");
        if (!file.IsBigEndian)
            file.Expect("LSF");
        file.Expect("</byteorder><K>");
        var columns = file.ReadCount(file.Release.VariableCountBytes);
        file.Expect("</K><N>");
        var rows = file.ReadCount(file.Release.RowCountBytes);
        file.Expect("</N><label>");
        file.Skip(file.ReadCount(file.Release.TitleLengthBytes));
        file.Expect("</label><timestamp>");
        file.Skip(file.ReadCount(1));
        file.Expect("</timestamp></header><map>");
        file.Skip(MapBytes);
        file.Expect("</map>");
        return (columns, rows);
    }

    private static StataRelease ReadRelease(StataStream file)
    {
        if (
            !file.Accept("<header><release>")
            || !int.TryParse(file.Read(3), CultureInfo.InvariantCulture, out var number)
        )
            throw new InvalidDataException("it does not name its format");
        if (number is >= 117 and <= StataRelease.Newest)
            return new StataRelease(number);
        throw new InputException(
            $"The Stata file has format {number}, and hicr reads {StataRelease.Oldest} to {StataRelease.Newest}. "
                + "In Stata, drop any alias variables, and use saveold."
        );
    }

    private static StataVariable[] ReadVariables(StataStream file, int count, StoredCells cells)
    {
        var release = file.Release;
        file.Expect("<variable_types>");
        var typeCodes = ReadEach(() => file.ReadCount(release.IsTagged ? 2 : 1));
        file.Expect("</variable_types><varnames>");
        var names = ReadEach(() => ReadText(release.NameBytes));
        file.Expect("</varnames><sortlist>");
        file.Skip((count + 1) * release.VariableCountBytes);
        file.Expect("</sortlist><formats>");
        var formats = ReadEach(() => ReadText(release.FormatBytes));
        file.Expect("</formats><value_label_names>");
        var labelSets = ReadEach(() => ReadText(release.NameBytes));
        file.Expect("</value_label_names><variable_labels>");
        file.Skip(count * release.DescriptionBytes);
        file.Expect("</variable_labels>");

        var variables = new StataVariable[count];
        var offset = 0;
        for (var i = 0; i < count; i++)
        {
            var (type, width) = StataVariable.Decode(typeCodes[i], release);
            variables[i] = new StataVariable(names[i], type, offset, width, StataDates.Of(formats[i]), labelSets[i]);
            offset += width;
        }

        return variables;

        T[] ReadEach<T>(Func<T> read) => [.. Enumerable.Range(0, count).Select(_ => read())];

        string ReadText(int bytes) => cells.Decode(StataStream.UpToZero(file.Read(bytes)));
    }

    /// <summary>Passes the notes, and the settings that commands such as stset leave in a file.</summary>
    private static void SkipCharacteristics(StataStream file)
    {
        if (file.Release.IsTagged)
        {
            file.Expect("<characteristics>");
            while (file.Accept("<ch>"))
            {
                file.Skip(file.ReadCount(4));
                file.Expect("</ch>");
            }

            file.Expect("</characteristics>");
            return;
        }

        // Each has a kind and a length. The list ends with one in which both are 0.
        while (file.ReadCount(1) != 0)
            file.Skip(file.ReadCount(4));
        if (file.ReadCount(4) != 0)
            throw new InvalidDataException("its notes do not end where its rows begin");
    }
}
