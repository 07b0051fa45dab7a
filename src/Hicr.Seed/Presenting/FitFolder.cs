using System.IO.Compression;
using Hicr.Engine;
using Hicr.Files;
using Hicr.Files.Json;
using Hicr.Files.Output;
using Hicr.Files.Report;
using Hicr.Seed.Storage;
using Proto = Hicr.Messages.Proto;

namespace Hicr.Seed.Presenting;

/// <summary>A finished fit's files, as hicr jobs fetch writes them. They are never on a seed's disk.</summary>
internal sealed record FitFolder(byte[] Result, byte[] Report, byte[] Zip)
{
    public long Bytes => (long)Result.Length + Report.Length + Zip.Length;

    /// <summary>Takes minutes for a large cohort, all on the calling thread.</summary>
    public static FitFolder Build(StoredJob job, StoredFit fit, CancellationToken cancellation)
    {
        var (outcome, record) = fit.ReadOutcome();
        var dataset = fit.ReadDataset();
        var cores = new Cores(Threads: 1, cancellation);
        var files = AnalysisOutput.Build(dataset, fit.Job.Settings, outcome, ReportOptions.Default, cores).Files;

        var run = DescribeRun(job, record);
        var runFile = new OutputFile(RunJson.FileName, stream => RunJson.Write(stream, run));
        return new FitFolder(
            Result: Render(files.Single(file => file.Name == ResultJson.FileName)),
            Report: Render(files.Single(file => file.Name == ReportPage.FileName)),
            Zip: Pack([runFile, .. files], run.Finished)
        );
    }

    private static RunRecord DescribeRun(StoredJob job, Proto.JobResults record) =>
        new(
            Product.Version,
            job.Submitted,
            job.Ended ?? job.Submitted,
            [.. record.Machines],
            record.Threads,
            record.Evaluations,
            record.Progress.ItemsDone - record.Progress.ItemsReused,
            record.Progress.ItemsReused
        );

    private static byte[] Render(OutputFile file)
    {
        using var content = new MemoryStream();
        file.Write(content);
        return content.ToArray();
    }

    /// <summary>Every file is dated to the job's end, so that each seed gives the same archive.</summary>
    private static byte[] Pack(IEnumerable<OutputFile> files, DateTimeOffset ended)
    {
        using var packed = new MemoryStream();
        using (var zip = new ZipArchive(packed, ZipArchiveMode.Create))
        {
            foreach (var file in files)
            {
                var entry = zip.CreateEntry(file.Name);
                entry.LastWriteTime = ended;
                using var content = entry.Open();
                file.Write(content);
            }
        }

        return packed.ToArray();
    }
}
