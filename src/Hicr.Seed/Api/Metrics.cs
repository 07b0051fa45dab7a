using System.Globalization;
using System.Text;
using Hicr.Messages.Pool;
using Hicr.Seed.Storage;

namespace Hicr.Seed.Api;

/// <summary>The whole pool's figures in Prometheus's text format. They are the coordinator's, so every seed gives the same.</summary>
internal static class Metrics
{
    public static async Task<string> WriteAsync(PoolDatabase database, CoordinatorLink link)
    {
        var text = new StringBuilder();
        var pool = await link.StatusAsync();
        Add("coordinator_up", "Whether a coordinator answers.", ("", pool is null ? 0 : 1));
        if (pool is not null)
        {
            Add("nodes", "Nodes that report.", ("", pool.Nodes.Count));
            Add("threads", "Their threads.", ("", pool.Nodes.Sum(node => node.Threads)));
            ByGroup("queue_items", "Items that wait for a node.", group => group.Waiting);
            ByGroup("leased_items", "Items that nodes hold.", group => group.Leased);
            ByGroup("items_total", "Items computed.", group => group.Items);
            ByGroup(
                "retries_total",
                "Items that went out again, because they failed or their node was lost or left.",
                group => group.Retries
            );
            ByGroup("compute_seconds_total", "The time that threads have spent on items.", group => group.Seconds);
        }

        var jobs = await new JobStore(database).ListAsync();
        Add(
            "jobs",
            "Stored jobs.",
            [
                .. jobs.CountBy(job => $"{{group=\"{job.Group}\",state=\"{job.State}\"}}")
                    .Select(count => (count.Key, (double)count.Value)),
            ]
        );
        return text.ToString();

        // A group's name holds nothing that would need escaping.
        void ByGroup(string name, string help, Func<GroupStatus, double> value) =>
            Add(name, help, [.. pool.Groups.Select(group => ($"{{group=\"{group.Name}\"}}", value(group)))]);

        void Add(string name, string help, params (string Labels, double Value)[] samples)
        {
            var type = name.EndsWith("_total", StringComparison.Ordinal) ? "counter" : "gauge";
            text.Append(CultureInfo.InvariantCulture, $"# HELP hicr_{name} {help}\n# TYPE hicr_{name} {type}\n");
            foreach (var (labels, value) in samples)
                text.Append(CultureInfo.InvariantCulture, $"hicr_{name}{labels} {value}\n");
        }
    }
}
