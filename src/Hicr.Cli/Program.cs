using System.Runtime.InteropServices;
using System.Text;
using Hicr.Cli;
using Hicr.Cli.Display;
using Hicr.Files.Input;
using Hicr.Files.Json;

// These commands begin by reading a result and a table.
if (args is ["predict" or "classify" or "report" or "bootstrap" or "validate", ..])
{
    WarmUp.Start(ResultJson.Prepare);
    WarmUp.Start(TableRehearsal.Run);
}

if (OperatingSystem.IsWindows())
    Console.OutputEncoding = new UTF8Encoding(false);

using var interruption = new CancellationTokenSource();
using var onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Interrupt);
using var onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Interrupt);
return await App.RunAsync(args, Terminal.OfProcess(), interruption.Token);

// The first signal asks the command to wind up, and a second ends the process at once.
void Interrupt(PosixSignalContext context)
{
    context.Cancel = !interruption.IsCancellationRequested;
    _ = interruption.CancelAsync();
}
