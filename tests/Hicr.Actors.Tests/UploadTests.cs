using System.Text;
using Google.Protobuf;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Files.Input;
using Hicr.Messages.Jobs;
using Hicr.Seed.Storage;
using Hicr.Seed.Uploads;
using Hicr.Testing;
using Proto = Hicr.Messages.Proto;

namespace Hicr.Actors.Tests;

public sealed class UploadTests
{
    private static readonly Cohort Plain = Simulated.TableOneB(200, 1);
    private static readonly Cohort Cohort = new(
        Plain.Time,
        Plain.Outcome,
        Plain.Z,
        Plain.Risks,
        Plain.Covariates,
        [.. Plain.Time.Select(time => time / 3)]
    );
    private static readonly SweepJob Job = new(
        Cohort.Hash,
        new FitSettings
        {
            Classes = [1, 2],
            Knots = [1],
            Restarts = 9,
        },
        Cohort.Rows
    );

    private static readonly Dataset Dataset = new(
        Cohort,
        DataSummary.Describe(Cohort) with
        {
            RowsRead = 400,
        },
        [.. Enumerable.Range(1, 200).Select(row => 2 * row)]
    )
    {
        By = [new("sex", ["f", "m"], [.. Enumerable.Range(0, 200).Select(row => (row % 3) - 1)])],
        Ids = [.. Enumerable.Range(0, 400).Select(row => $"private-{row}")],
        IdColumn = "private-column",
        Notices = ["private-notice"],
    };

    private static readonly Dictionary<string, (Action<Proto.Submission> Damage, string Reason)> Faults = new()
    {
        ["version"] = (upload => upload.Compatibility = "0.0", "this client runs hicr 0.0"),
        ["no cohort"] = (upload => upload.Cohort = null, "lacks its cohort"),
        ["no settings"] = (upload => upload.Details.Description.Sweep.Settings = null, "cannot be decoded"),
        ["short column"] = (upload => upload.Cohort.Columns[0].Z.RemoveAt(0), "different lengths"),
        ["short entry"] = (upload => upload.Cohort.Entry.RemoveAt(0), "different lengths"),
        ["time"] = (upload => upload.Cohort.Time[3] = double.NaN, "not finite"),
        ["entry"] = (upload => upload.Cohort.Entry[3] = 1e9, "entry after its exit"),
        ["covariate"] = (upload => upload.Cohort.Columns[1].Z[3] = double.PositiveInfinity, "not finite"),
        ["outcome"] = (upload => upload.Cohort.Outcome[3] = 9, "none of its risks"),
        ["hash"] = (upload => upload.Cohort.Columns[1].Z[3] += 1e-9, "does not match its hash"),
        ["summary"] = (upload => upload.Details.SummaryJson = ByteString.CopyFromUtf8("{}"), "summary cannot be read"),
        ["row order"] = (upload => upload.Details.RowNumbers[3] = 1, "row numbers"),
        ["group"] = (upload => upload.Details.By[0].Group[3] = 2, "groups"),
        ["rows"] = (upload => upload.Details.Description.Sweep.Rows++, "201 rows"),
        ["model"] = (upload => upload.Details.Description.Sweep.Settings.Models[0] = "unheard-of", "unheard-of"),
        ["classes"] = (upload => upload.Details.Description.Sweep.Settings.Classes[1] = 99, "--classes"),
        ["queue"] = (upload => upload.Details.Description.Sweep.Settings.Restarts = 500, "limit is 100"),
    };

    public static TheoryData<string> FaultNames => [.. Faults.Keys];

    [Fact]
    public void A_dataset_comes_back_bit_for_bit_less_whatever_could_name_a_person()
    {
        var sent = Upload.Pack("name", Dataset, Job).ToByteArray();
        var stored = CheckedSubmission.Read(sent, maxItems: 100);
        var (dataset, job) = Upload.Unpack(
            Proto.Cohort.Parser.ParseFrom(stored.Cohort),
            Proto.JobDetails.Parser.ParseFrom(stored.Details)
        );

        Assert.Equal(Bits.Describe(Dataset with { Ids = null, IdColumn = null, Notices = [] }), Bits.Describe(dataset));
        Assert.Equal(Bits.Describe(Job), Bits.Describe(job));
        Assert.DoesNotContain("private", Encoding.Latin1.GetString(sent));
    }

    [Fact]
    public void A_new_part_of_a_dataset_is_either_uploaded_or_kept_back_on_purpose() =>
        Assert.Equal(
            [
                "By",
                "Cohort",
                "IdColumn",
                "Ids",
                "ListedRows",
                "Notices",
                "OtherColumns",
                "Remedies",
                "RowNumbers",
                "Summary",
                "Warnings",
            ],
            typeof(Dataset).GetProperties().Select(part => part.Name).Order(StringComparer.Ordinal)
        );

    [Theory]
    [MemberData(nameof(FaultNames))]
    public void A_faulty_upload_is_refused_with_its_reason(string fault)
    {
        var upload = Upload.Pack("name", Dataset, Job);
        Faults[fault].Damage(upload);
        Assert.Contains(
            Faults[fault].Reason,
            Assert.Throws<RefusalException>(() => CheckedSubmission.Read(upload.ToByteArray(), maxItems: 100)).Message
        );
    }
}
