using System.Data.Common;
using System.Globalization;

namespace Hicr.Seed.Storage;

/// <summary>A connection on which every value in an interpolated statement becomes a parameter.</summary>
internal sealed class Sql(DbConnection connection, DbTransaction? transaction)
{
    /// <returns>How many rows it changed.</returns>
    public Task<int> ExecuteAsync(FormattableString statement) =>
        RunAsync(statement, command => command.ExecuteNonQueryAsync());

    /// <summary>Runs a query whose answer is one whole number.</summary>
    public async Task<long> NumberAsync(FormattableString query)
    {
        var value = await RunAsync(query, command => command.ExecuteScalarAsync());
        return Convert.ToInt64(value, CultureInfo.InvariantCulture);
    }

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
            var rowCount = 0;
            while (await reader.ReadAsync())
            {
                await take(reader);
                rowCount++;
            }

            return rowCount;
        });

    private async Task<T> RunAsync<T>(FormattableString statement, Func<DbCommand, Task<T>> run)
    {
        await using var command = connection.CreateCommand();
        command.Transaction = transaction;
        var names = new object[statement.ArgumentCount];
        for (var i = 0; i < names.Length; i++)
        {
            var parameter = command.CreateParameter();
            parameter.ParameterName = $"p{i}";
            parameter.Value = statement.GetArgument(i) ?? DBNull.Value;
            command.Parameters.Add(parameter);
            names[i] = $"@p{i}";
        }

        command.CommandText = string.Format(CultureInfo.InvariantCulture, statement.Format, names);
        return await run(command);
    }
}
