using System.Globalization;
using System.Runtime.InteropServices;
using Hicr.Pool.Tests.Rigs;

namespace Hicr.Benchmarks.Soaking;

/// <summary>benchmarks/run soak: reads the settings, runs the soak, and gives its verdict as the exit status.</summary>
internal static class SoakCommand
{
    private const int Passed = 0;
    private const int Failed = 1;
    private const int BadSettings = 2;

    public static async Task<int> RunAsync()
    {
        if (!File.Exists(Path.Combine(Environment.GetEnvironmentVariable(Tools.Postgres) ?? "", "initdb")))
            return Refuse($"Set {Tools.Postgres} to the folder with PostgreSQL's initdb and pg_ctl.");
        if (Number("HICR_SOAK_FAULTS", 100) is not { } faults || Number("HICR_SOAK_SEED", 1) is not { } seed)
            return Refuse("HICR_SOAK_FAULTS and HICR_SOAK_SEED take a whole number from 1.");

        // Ctrl-C must not leave PostgreSQL or a frozen member behind.
        using var diary = new Diary();
        using var onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Interrupt);
        using var onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Interrupt);

        var folder = Directory.CreateTempSubdirectory("hicr-soak-");
        diary.Note($"{faults} faults from the seed {seed}, in {folder.FullName}");
        await using (var pool = new SoakPool(folder.FullName, diary))
            await diary.GuardAsync(() => new Soak(pool, diary).RunAsync(Schedule.Draw(faults, seed)));

        if (diary.Failure is null)
        {
            folder.Delete(recursive: true);
            return Passed;
        }

        await File.WriteAllLinesAsync(Path.Combine(folder.FullName, "soak.log"), diary.Lines);
        Console.WriteLine($"The soak failed. {diary.Failure}\nIts logs are in {folder.FullName}.");
        return Failed;

        void Interrupt(PosixSignalContext context)
        {
            context.Cancel = true;
            diary.Fail("It was interrupted.");
        }
    }

    /// <summary>Null if the variable holds anything but a number from 1.</summary>
    private static int? Number(string variable, int usual)
    {
        if (Environment.GetEnvironmentVariable(variable) is not { Length: > 0 } text)
            return usual;
        return int.TryParse(text, CultureInfo.InvariantCulture, out var number) && number > 0 ? number : null;
    }

    private static int Refuse(string reason)
    {
        Console.Error.WriteLine(reason);
        return BadSettings;
    }
}
