using System.Data.Common;
using System.Globalization;

namespace Hicr.Seed.Storage;

/// <summary>A connection on which every value in an interpolated statement becomes a parameter.</summary>
internal sealed class Sql(DbConnection connection, DbTransaction? transaction)
{
    public Task<int> ExecuteAsync(FormattableString statement) =>
        RunAsync(statement, command => command.ExecuteNonQueryAsync());

    public async Task<long> NumberAsync(FormattableString query) =>
        Convert.ToInt64(await RunAsync(query, command => command.ExecuteScalarAsync()), CultureInfo.InvariantCulture);

    public async Task<List<T>> ListAsync<T>(FormattableString query, Func<DbDataReader, T> read)
    {
        List<T> rows = [];
        await ForEachAsync(query, row =>
        {
            rows.Add(read(row));
            return ValueTask.CompletedTask;
        });
        return rows;
    }

    /// <returns>How many rows there were.</returns>
    public Task<int> ForEachAsync(FormattableString query, Func<DbDataReader, ValueTask> take) =>
        RunAsync(query, async command =>
        {
            await using var reader = await command.ExecuteReaderAsync();
            var rows = 0;
            for (; await reader.ReadAsync(); rows++)
                await take(reader);
            return rows;
        });

    private async Task<T> RunAsync<T>(FormattableString statement, Func<DbCommand, Task<T>> run)
    {
        await using var command = connection.CreateCommand();
        command.Transaction = transaction;
        var names = new object[statement.ArgumentCount];
        for (var i = 0; i < names.Length; i++)
        {
            var parameter = command.CreateParameter();
            (parameter.ParameterName, parameter.Value) = ($"p{i}", statement.GetArgument(i) ?? DBNull.Value);
            command.Parameters.Add(parameter);
            names[i] = $"@p{i}";
        }

        command.CommandText = string.Format(CultureInfo.InvariantCulture, statement.Format, names);
        return await run(command);
    }
}
