using System.Globalization;
using System.Text;
using Hicr.Messages.Pool;
using Hicr.Seed.Storage;

namespace Hicr.Seed.Api;

/// <summary>
/// The whole pool's figures in Prometheus's text format. They come from the coordinator and the database, so every
/// seed gives the same.
/// </summary>
internal sealed class Metrics
{
    public const string ContentType = "text/plain; version=0.0.4";

    private readonly StringBuilder text = new();

    public static async Task<string> WriteAsync(PoolDatabase database, CoordinatorLink link)
    {
        var pool = await link.StatusAsync();
        var jobs = await new JobStore(database).ListAsync();

        var metrics = new Metrics();
        metrics.Add("coordinator_up", "Whether a coordinator answers.", pool is null ? 0 : 1);
        if (pool is not null)
            metrics.AddPool(pool);
        metrics.AddJobs(jobs);
        return metrics.text.ToString();
    }

    private void AddPool(PoolStatus pool)
    {
        Add("nodes", "Nodes that report.", pool.Nodes.Count);
        Add("threads", "Their threads.", pool.Nodes.Sum(node => node.Threads));
        AddByGroup(pool, "queue_items", "Items that wait for a node.", group => group.Waiting);
        AddByGroup(pool, "leased_items", "Items that nodes hold.", group => group.Leased);
        AddByGroup(pool, "items_total", "Items computed.", group => group.Items);
        AddByGroup(
            pool,
            "retries_total",
            "Items that went out again, because they failed or their node was lost or left.",
            group => group.Retries
        );
        AddByGroup(pool, "compute_seconds_total", "The time that threads have spent on items.", group => group.Seconds);
    }

    private void AddJobs(List<StoredJob> jobs)
    {
        AddHeader("jobs", "Stored jobs.");
        foreach (var (labels, count) in jobs.CountBy(job => $"{{group=\"{job.Group}\",state=\"{job.State}\"}}"))
            AddSample("jobs", labels, count);
    }

    private void Add(string name, string help, double value)
    {
        AddHeader(name, help);
        AddSample(name, labels: "", value);
    }

    private void AddByGroup(PoolStatus pool, string name, string help, Func<GroupStatus, double> value)
    {
        AddHeader(name, help);

        // A group's name holds nothing that would need escaping.
        foreach (var group in pool.Groups)
            AddSample(name, $"{{group=\"{group.Name}\"}}", value(group));
    }

    private void AddHeader(string name, string help)
    {
        var type = name.EndsWith("_total", StringComparison.Ordinal) ? "counter" : "gauge";
        text.Append(CultureInfo.InvariantCulture, $"# HELP hicr_{name} {help}\n");
        text.Append(CultureInfo.InvariantCulture, $"# TYPE hicr_{name} {type}\n");
    }

    private void AddSample(string name, string labels, double value) =>
        text.Append(CultureInfo.InvariantCulture, $"hicr_{name}{labels} {value}\n");
}
