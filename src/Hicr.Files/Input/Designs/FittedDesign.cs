using Hicr.Engine;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Files.Input.Columns;
using Hicr.Files.Input.Doubts;
using Hicr.Files.Input.Tables;

namespace Hicr.Files.Input.Designs;

/// <summary>Which columns of a fitted model's design apply to another table. Only its strata must be there.</summary>
/// <param name="header">The other table's.</param>
/// <param name="model">The fitted cohort.</param>
/// <param name="options">What the table is read for.</param>
internal sealed class FittedDesign(Header header, DataSummary model, NewPeopleOptions options)
{
    /// <summary>The column that identifies people, or null.</summary>
    public string? Id
    {
        get
        {
            var named = options.IsFitted
                ? IfPresent(model.IdColumn) ?? options.Id
                : options.Id ?? IfPresent(model.IdColumn);
            return named ?? (Imputation is null ? null : StackedImputations.FindIdentifier(header));
        }
    }

    /// <summary>Whether rows that share an identifier and have a start are one person's.</summary>
    public bool JoinsRows => Id is not null && (!options.IsFitted || model.IdColumn is not null);

    /// <summary>
    /// Without an outcome: the column with the start of each row of a path, or null if rows are people.
    /// </summary>
    public string? PathStart
    {
        get
        {
            if (options.Entry is not null && Id is null)
                throw new InputException(
                    "--entry gives the starts of a person's path, and needs --id to say whose it is."
                );

            var followsFit = model.IdColumn is not null && Id is not null && !options.WithOutcome;
            return options.Entry ?? (followsFit ? IfPresent(model.EntryColumn) : null);
        }
    }

    // A prediction is for the person in a row, however many there are of them.
    private string? Frequency => options.WithOutcome ? IfPresent(model.FrequencyColumn) : null;

    private string? Weights => options.WithOutcome ? IfPresent(model.Weights?.Column) : null;

    private string? Imputation => options.WithOutcome ? IfPresent(model.Imputations?.Column) : null;

    public DesignColumns Want(Func<string, Column> want)
    {
        Column? IfNamed(string? name) => name is null ? null : want(name);

        return new DesignColumns(
            IfNamed(model.Strata?.Column),
            IfNamed(Frequency),
            IfNamed(Weights),
            IfNamed(Imputation)
        );
    }

    /// <summary>Says where the table is read in another way than the fitted one was.</summary>
    public void Tell(Notices notices)
    {
        if (!options.WithOutcome)
        {
            if (IfPresent(model.Imputations?.Column) is { } number)
                notices.Note(
                    $"Each row gets a prediction of its own, whichever imputation {Wording.Quote(number)} puts it in."
                );
            return;
        }

        string?[] fitted =
        [
            Id is null ? model.IdColumn : null,
            model.FrequencyColumn,
            model.Weights?.Column,
            model.Imputations?.Column,
        ];
        foreach (var name in fitted.OfType<string>().Where(name => !header.Has(name)))
            notices.Note(
                $"The fitted table had a column {Wording.Quote(name)}. This one has none, and is read without it."
            );
    }

    private string? IfPresent(string? name) => name is not null && header.Has(name) ? name : null;
}
