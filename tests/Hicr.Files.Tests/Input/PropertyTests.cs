using CsCheck;
using Hicr.Engine;
using Hicr.Engine.Tests;
using Hicr.Files.Input;

namespace Hicr.Files.Tests.Input;

public sealed class PropertyTests : ReaderTest
{
    [Fact]
    public void A_table_in_any_dialect_reads_back_equal() => Gen.Int.Uniform.Check(400, seed =>
        {
            var table = new RandomTable(seed);
            var dataset = Read(table.Pick(false, false, true) ? Gzip(table.Save()) : table.Save());
            var complete = Array.FindAll(table.People, person => person.X is not null);
            Assert.Equal(table.People.Length, dataset.Summary.RowsRead);
            Assert.Equal(complete.Select(person => person.Time), dataset.Cohort.Time);
            Assert.Equal(complete.Select(person => person.Outcome), dataset.Cohort.Outcome);
            Assert.Equal(complete.Select(person => person.X!.Value), Raw(dataset, 0));
            Assert.Equal(
                ["x", "group=a,b", "group=café", "group=say \"hi\"", "group=two words", "group=x;y"],
                Terms(dataset)
            );
            foreach (var (j, term) in Terms(dataset).Index().Skip(1))
                Assert.Equal(complete.Select(person => term == $"group={person.Group}" ? 1.0 : 0), Raw(dataset, j));
        });

    [Fact]
    public void A_mangled_table_gives_a_sound_cohort_or_a_refusal_and_nothing_else()
    {
        byte[][] workbooks =
        [
            .. Directory
                .GetFiles(Path.Combine(AppContext.BaseDirectory, "Input", "Fixtures"))
                .Order()
                .Select(File.ReadAllBytes),
        ];
        var (read, refused) = (0, 0);
        Gen.Int.Uniform.Check(1000, seed =>
        {
            var table = new RandomTable(seed);
            var bytes = table.Mangle(
                table.Pick(table.Save(), table.Save(), table.Save(), Gzip(table.Save()), table.Pick(workbooks))
            );
            try
            {
                var dataset = Read(bytes);
                Assert.All(dataset.Cohort.Z.SelectMany(column => column).Concat(dataset.Cohort.Time), value =>
                    Assert.True(double.IsFinite(value))
                );
                Assert.Equal(
                    dataset.Cohort.Hash,
                    NewPeopleReader
                        .Read(Save(bytes), dataset.Summary, new NewPeopleOptions { WithOutcome = true })
                        .Cohort.Hash
                );
                read++;
            }
            catch (InputException)
            {
                refused++;
            }
        });
        Assert.True(read > 50 && refused > 50, $"{read} read and {refused} refused");
    }
}
