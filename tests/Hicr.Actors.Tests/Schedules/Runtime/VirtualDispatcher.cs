using Akka.Configuration;
using Akka.Dispatch;

namespace Hicr.Actors.Tests.Schedules.Runtime;

/// <summary>Leaves it to the <see cref="Timeline"/> which actor reads its next message.</summary>
internal sealed class VirtualDispatcher : MessageDispatcher
{
    private readonly VirtualScheduler scheduler;

    private VirtualDispatcher(Plugin plugin)
        : base(plugin)
    {
        scheduler = (VirtualScheduler)plugin.Prerequisites.Scheduler;
        Id = plugin.Config.GetString("id");
        Throughput = 1;
    }

    protected override void ExecuteTask(IRunnable run) => scheduler.Timeline.Add(run);

    protected override void Shutdown() { }

    internal sealed class Plugin(Config config, IDispatcherPrerequisites prerequisites)
        : MessageDispatcherConfigurator(config, prerequisites)
    {
        private VirtualDispatcher? dispatcher;

        public override MessageDispatcher Dispatcher() => dispatcher ??= new VirtualDispatcher(this);
    }
}
