using CsCheck;
using Hicr.Engine;
using Hicr.Engine.Tests;
using Hicr.Files.Input;

namespace Hicr.Files.Tests.Input;

/// <summary>What must hold for any table, checked on many random ones.</summary>
public sealed class PropertyTests : ReaderTest
{
    [Fact]
    public void A_table_in_any_dialect_reads_back_equal() => Gen.Int.Uniform.Check(400, AssertReadsBackEqual);

    [Fact]
    public void A_mangled_table_gives_a_sound_cohort_or_a_refusal_and_nothing_else()
    {
        var paths = Directory.GetFiles(FixtureFolder).Order();
        byte[][] workbooks = [.. paths.Select(File.ReadAllBytes)];
        var read = 0;
        var refused = 0;
        Gen.Int.Uniform.Check(1000, seed =>
        {
            try
            {
                AssertSound(MangledFile(seed, workbooks));
                read++;
            }
            catch (InputException)
            {
                refused++;
            }
        });
        Assert.True(read > 50 && refused > 50, $"{read} read and {refused} refused");
    }

    /// <summary>Three times in five this is text, once it is packed text, and once a workbook.</summary>
    private static byte[] MangledFile(int seed, byte[][] workbooks)
    {
        var table = new RandomTable(seed);
        var file = table.Pick(table.Save(), table.Save(), table.Save(), Gzip(table.Save()), table.Pick(workbooks));
        return table.Mangle(file);
    }

    private void AssertReadsBackEqual(int seed)
    {
        var table = new RandomTable(seed);
        var isPacked = table.Pick(false, false, true);
        var file = table.Save();

        var dataset = Read(isPacked ? Gzip(file) : file);

        var complete = Array.FindAll(table.People, person => person.X is not null);
        Assert.Equal(table.People.Length, dataset.Summary.RowsRead);
        Assert.Equal(complete.Select(person => person.Time), dataset.Cohort.Time);
        Assert.Equal(complete.Select(person => person.Outcome), dataset.Cohort.Outcome);
        Assert.Equal(complete.Select(person => person.X!.Value), Raw(dataset, 0));

        var terms = Terms(dataset);
        Assert.Equal(["x", "group=a,b", "group=café", "group=say \"hi\"", "group=two words", "group=x;y"], terms);
        for (var j = 1; j < terms.Length; j++)
        {
            var indicator = complete.Select(person => terms[j] == $"group={person.Group}" ? 1.0 : 0);
            Assert.Equal(indicator, Raw(dataset, j));
        }
    }

    /// <summary>The cohort's numbers are finite, and the file gives the same cohort when read as new people.</summary>
    private void AssertSound(byte[] file)
    {
        var dataset = Read(file);
        var numbers = dataset.Cohort.Z.SelectMany(column => column).Concat(dataset.Cohort.Time);
        Assert.All(numbers, value => Assert.True(double.IsFinite(value)));

        var again = NewPeopleReader.Read(Save(file), dataset.Summary, new NewPeopleOptions { WithOutcome = true });
        Assert.Equal(dataset.Cohort.Hash, again.Cohort.Hash);
    }
}
