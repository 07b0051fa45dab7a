using System.Reflection;
using Google.Protobuf;
using Hicr.Engine.Analyses.Bootstrap;
using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Analyses.Validation;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Frame.Shapes;
using Hicr.Engine.Inference.Classical;
using Hicr.Engine.Inference.ErrorBars;
using Hicr.Engine.Inference.Search;
using Hicr.Engine.Models.Likelihood;
using Hicr.Engine.Numerics.Optimisation;
using Hicr.Messages;
using Hicr.Messages.Jobs;
using Hicr.Messages.Mapping;
using Hicr.Messages.Pool;
using IMessage = Hicr.Messages.IMessage;

namespace Hicr.Actors.Tests;

public sealed class MessageSerializerTests
{
    private static readonly MessageSerializer Serializer = new(null!);
    private static readonly Cell Cell = new("latent-class", Baseline.Quantile, 3, 4);
    private static readonly TermSet Terms = new(
        [new(1, ShapeKind.Pair, 2, 3, 1), new(0, ShapeKind.Fade, 4, 4, 3)],
        2.5
    );
    private static readonly Cell ShapedCell = Cell with { Heap = 0, Terms = Terms };
    private static readonly ItemContext Context = new("abc", new(-7, Optimizer.NelderMead, Prior.None));

    private static readonly double[] Awkward =
    [
        -0.0,
        0.1,
        double.Epsilon,
        double.NegativeInfinity,
        BitConverter.Int64BitsToDouble(0x7ff8_0000_0000_0123),
    ];

    private static readonly FitSettings Settings = new()
    {
        Models = ["gaussian", "latent-class"],
        Classes = [2, 5],
        Knots = [7],
        Baselines = [Baseline.Quantile],
        Restarts = 9,
        Seed = long.MinValue,
        Optimizer = Optimizer.NelderMead,
        Errors = ErrorMethod.None,
        Criterion = Criterion.Bic,
        Prior = Prior.None,
        Ties = Ties.Breslow,
        Shapes = "curve(age)",
        WidensClasses = true,
        WidensKnots = true,
        Races = true,
    };

    private static readonly WorkItem[] Items =
    [
        new StartItem(Cell, 0),
        new DerivedItem(Cell, Cell with { Classes = 2 }, Awkward, 5),
        new PolishItem(Cell, Awkward),
        new PolishItem(Cell, Awkward, IsLight: true),
        new ProbeItem(Cell, Awkward, ErrorMethod.Psi, 8, 4, 2),
        new StartItem(Cell, 1) { OnSample = true },
        new ResampleItem(Cell, Awkward, 6),
        new NullItem(Cell, Awkward, 7),
        new FoldItem(Cell, 1, 5, 9),
        new TermItem(ShapedCell, Awkward, "auto"),
    ];

    private static readonly JobDescription[] Jobs =
    [
        new SweepJob("abc", Settings, 150),
        new SweepJob("abc", Settings, 150, Heap: 0),
        new BootstrapJob("abc", Settings, 150, Cell, Awkward, 39),
        new FoldJob("abc", Settings, Cell, 5),
    ];

    private static readonly Fit Fit = new(1.5, -2, [0.25, -0.0], StopReason.NoDescent);

    private static readonly Finding[] Findings =
    [
        new Optimum(Fit),
        new PolishedFit(Fit, 0.5, [0.75, 0.25], 2, 0.01),
        new CurvatureRows(Awkward),
        new Refit(
            Fit,
            [0.75, 0.25],
            [
                [1, 0.5],
                [1, 0.25],
            ]
        ),
        Refit.Failed,
        new TermProposals([Terms, TermSet.None], Promise: 2.5),
        new NullDraw(0),
        new NullDraw(Statistic: null),
        new Outdated(),
    ];

    private static readonly CellFit Winner = new(Cell, Fit, 150, 0.5, [0.75, 0.25], 9, 4)
    {
        Refinement = 2,
        QuadratureError = 0.01,
    };

    private static readonly PlanOutcome[] Outcomes =
    [
        new SweepOutcome(
            [Winner with { Restarts = 1 }, Winner],
            Winner,
            new double[,]
            {
                { 1, 2 },
                { 2, 3 },
            }
        ),
        new SweepOutcome([Winner], Winner, null),
        new SweepOutcome([Winner], Winner with { Cell = ShapedCell }, null)
        {
            Shaped = [Winner with { Cell = ShapedCell }],
            RivalCurvature = new double[,]
            {
                { 4 },
            },
        },
        new BootstrapOutcome([.. Findings.OfType<Refit>()], Fit, [.. Findings.OfType<NullDraw>()], Observed: 0)
        {
            NullTerms = Terms,
        },
        new BootstrapOutcome([Refit.Failed], null, [], Observed: null),
        new FoldOutcome(Cell, [new(Fit, Fit with { Psi = 7 })]),
    ];

    private static readonly IMessage[] Messages =
    [
        .. Items.Select(item => new ItemLeased("j", Context, item)),
        .. Jobs.Select(job => new StartJob("j", job)),
        .. Jobs.Select(job => new JobDescribed(job)),
        .. Enum.GetValues<Baseline>().Select(value => Described(Settings with { Baselines = [value] })),
        .. Enum.GetValues<Optimizer>().Select(value => Described(Settings with { Optimizer = value })),
        .. Enum.GetValues<ErrorMethod>().Select(value => Described(Settings with { Errors = value })),
        .. Enum.GetValues<Criterion>().Select(value => Described(Settings with { Criterion = value })),
        .. Enum.GetValues<Prior>().Select(value => Described(Settings with { Prior = value })),
        .. Enum.GetValues<StopReason>()
            .Select(stop => new ItemDone("j", Result(new Optimum(Fit with { Stop = stop })))),
        .. Enum.GetValues<FailureKind>().Select(kind => new JobFailed("j", kind, "why")),
        new ResultsRecorded([.. Findings.Select(Result)]),
        new ResultsRecorded([.. Awkward.Select(x => Result(new Optimum(new(x, x, [], default))))]),
        new WorkWanted(2, 4),
        new ItemFailed("j", "k", FailureKind.Input, "why"),
        new WorkWithdrawn("j"),
        new ItemLeased("j", Context, Items[0], IsExpress: true),
        new ItemDone("j", Result(Findings[0]), 0.25),
        new ItemsLeased([.. Items.Select(item => new ItemLeased("j", Context, item))]),
        new ItemsDone([new("j", Result(Findings[0]), 0.25), new("k", Result(Findings[0]), 0.5)]),
        new JobSnapshot(Jobs[0], [Result(Findings[0])]),
        new NodeReport
        {
            Compatibility = "v",
            Mark = 4,
            Held =
            {
                new HeldItem
                {
                    Job = "j",
                    Key = "k",
                    Seconds = 2,
                },
            },
        },
        new ReportHeard { Mark = 4 },
        new NodeRefused { Reason = "why" },
        new NodeLeaving(),
        new ChunkWanted { CohortHash = "abc", Number = 2 },
        new CohortChunk { Count = 3, Data = ByteString.CopyFrom(1, 2) },
        new JobsChanged(),
        new StatusWanted(),
        new NonceWanted { Seed = "a:4053" },
        new NonceRead { Nonce = "random" },
        new PoolStatus { Jobs = { new JobStatus { Job = "j" } } },
        new StopJob("j"),
        new JobStopped("j"),
        new JobProgressed("j", new("starts", 5, 2, 0.1, 0.2, 0.3, 7)),
    ];

    [Fact]
    public void Every_message_comes_back_bit_for_bit() =>
        Assert.All(Messages, message =>
            Assert.Equal(
                Bits.Describe(message),
                Bits.Describe(Serializer.FromBinary(Serializer.ToBinary(message), Serializer.Manifest(message)))
            )
        );

    [Fact]
    public void Every_outcome_comes_back_bit_for_bit()
    {
        foreach (var outcome in Outcomes)
        {
            var stored = outcome.ToProto().ToByteArray();
            var read = Hicr.Messages.Proto.Outcome.Parser.ParseFrom(stored).FromProto();
            Assert.Equal(Bits.Describe(outcome), Bits.Describe(read));
        }
    }

    [Fact]
    public void The_samples_cover_every_message_item_job_and_setting()
    {
        AssertCovers(Messages);
        AssertCovers(Items);
        AssertCovers(Jobs);
        AssertCovers(Findings);
        AssertCovers(Outcomes);
        Assert.All(typeof(FitSettings).GetProperties(BindingFlags.Public | BindingFlags.Instance), setting =>
            Assert.NotEqual(
                Bits.Describe(setting.GetValue(new FitSettings())),
                Bits.Describe(setting.GetValue(Settings))
            )
        );
    }

    // These bytes are in users' journals: add cases for later formats, and never change one.
    [Fact]
    public void Events_of_format_1_stay_readable()
    {
        var job = Convert.FromHexString(
            "080112250a230a03616263121c0a180a016d1201021a01032201012804300a38014001480250011064"
                + "1a200c9f68f752e1c37046363dbcfbb0bcdfab4c616241a3b8e32864bed445ca9e9c"
        );
        var results = Convert.FromHexString(
            "080112310a2f0a016b121e09000000000000f83f1100000000000000c01a08000000000000d03f20021a0800000000000020402009"
                + "1a20ba6021450f12a2fffc0c85655c33cc458d6f1be2dc30e19328b37cff4c8b39e1"
        );

        var settings = new FitSettings
        {
            Models = ["m"],
            Classes = [2],
            Knots = [3],
            Baselines = [Baseline.Quantile],
            Restarts = 4,
            Seed = 5,
            Optimizer = Optimizer.NelderMead,
            Errors = ErrorMethod.Psi,
            Criterion = Criterion.Bic,
            Prior = Prior.None,
        };
        Assert.Equal(7101, Serializer.Identifier);
        Assert.Equal(Bits.Describe(Described(settings)), Bits.Describe(Serializer.FromBinary(job, "e.job")));
        Assert.Equal(
            Bits.Describe(new ResultsRecorded([new("k", new Outdated(), 9)])),
            Bits.Describe(Serializer.FromBinary(results, "e.results"))
        );
    }

    [Fact]
    public void An_event_of_a_newer_format_is_refused()
    {
        var stored = new Messages.Proto.Envelope { Format = JournalFormat.Current + 1 }.ToByteArray();
        Assert.Contains(
            "newer hicr",
            Assert.Throws<InvalidDataException>(() => Serializer.FromBinary(stored, "e.unheard-of")).Message
        );
    }

    [Fact]
    public void No_changed_bit_in_an_event_changes_a_number()
    {
        var recorded = new ResultsRecorded([Result(Findings[0])]);
        var length = Serializer.ToBinary(recorded).Length;

        // The first two bytes are the format number.
        for (var bit = 16; bit < 8 * length; bit++)
        {
            var stored = Serializer.ToBinary(recorded);
            stored[bit / 8] ^= (byte)(1 << (bit % 8));
            Assert.Throws<InvalidDataException>(() => Serializer.FromBinary(stored, "e.results"));
        }
    }

    [Fact]
    public void An_item_keyed_by_another_version_is_refused()
    {
        var item = Items[0].ToProto();
        item.Key = $"9{item.Key}";
        Assert.Contains("incompatible", Assert.Throws<InvalidDataException>(item.FromProto).Message);
    }

    private static ItemResult Result(Finding finding)
    {
        var revision = finding is Outdated ? WorkItem.Revision - 1 : WorkItem.Revision;
        return new ItemResult($"{revision}/key", finding, 1L << 40);
    }

    private static JobDescribed Described(FitSettings settings) => new(new SweepJob("abc", settings, 100));

    private static void AssertCovers<T>(T[] samples)
        where T : notnull =>
        Assert.Empty(
            typeof(T)
                .Assembly.GetTypes()
                .Where(type => !type.IsAbstract && type.IsAssignableTo(typeof(T)))
                .Except(samples.Select(sample => sample.GetType()))
        );
}
