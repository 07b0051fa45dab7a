using System.Diagnostics;
using Hicr.Engine.Frame.Shapes;
using Hicr.Engine.Numerics.Simd;

namespace Hicr.Engine.Frame.Blocks;

/// <summary>
/// A cohort's rows as shape terms see them: a column for each coefficient, and the periods in which each person's
/// follow-up begins and ends. A person stays one row however many periods they pass through. Padding is all 0.
/// </summary>
internal sealed unsafe class ShapeBlocks
{
    private readonly BlockStore columns;

    // The number of the period of exit, and then that of entry.
    private readonly BlockStore periodNumbers;

    public ShapeBlocks(RowBlocks rows, ShapeBasis shapes, Periods periods)
    {
        var cohort = rows.Cohort;
        columns = new BlockStore(rows.Count, shapes.Size);
        periodNumbers = new BlockStore(rows.Count, cohort.Entry is null ? 1 : 2);
        var z = new double[cohort.Z.Length];
        var person = new double[shapes.Size];
        for (var block = 0; block < rows.Count; block++)
        {
            var people = rows.CohortRows(block);
            Debug.Assert(people.Length <= Block.Rows);
            var blockColumns = columns[block];
            var blockPeriods = periodNumbers[block];
            for (var i = 0; i < people.Length; i++)
            {
                cohort.CopyCovariates(people[i], z);
                shapes.WritePerson(z, person);
                for (var j = 0; j < person.Length; j++)
                    blockColumns[j * Block.Rows + i] = person[j];
                blockPeriods[i] = periods.IndexOf(cohort.Time[people[i]]);
                if (cohort.Entry is not null)
                    blockPeriods[Block.Rows + i] = periods.IndexOf(cohort.Entry[people[i]]);
            }
        }
    }

    /// <summary>The columns of a block, from that of the given coefficient on.</summary>
    public double* Columns(int block, int firstCoefficient) => columns[block] + firstCoefficient * Block.Rows;

    /// <summary>The period of each row's entry, or of its exit.</summary>
    public double* PeriodNumbers(int block, bool atEntry) => periodNumbers[block] + (atEntry ? Block.Rows : 0);
}
