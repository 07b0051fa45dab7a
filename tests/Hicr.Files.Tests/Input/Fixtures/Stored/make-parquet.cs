// Writes cohort.csv and other small tables as Parquet: with Apache Arrow's C++ library, which pandas and R's arrow use
// too, and with DuckDB. Run it in this folder: dotnet run make-parquet.cs
#:package ParquetSharp@25.0.1.2
#:package DuckDB.NET.Data.Full@1.5.6.1
#:property ManagePackageVersionsCentrally=false
#:property PublishAot=false
#:property RunAnalyzers=false

using Apache.Arrow;
using Apache.Arrow.Types;
using DuckDB.NET.Data;
using ParquetSharp;
using ParquetSharp.Arrow;
using TimeUnit = Apache.Arrow.Types.TimeUnit;

var rows = File.ReadLines("cohort.csv").Skip(1).Select(line => line.Replace("\"", "").Split(',')).ToArray();
string?[] Cells(int column) => [.. rows.Select(row => row[column] == "" ? null : row[column])];

// A missing age is a null, and a missing body mass index is NaN.
var ages = new Int32Array.Builder();
foreach (var age in Cells(3))
    ages.Append(age is null ? null : int.Parse(age));
(string, IArrowArray)[] cohort =
[
    ("id", Texts(Cells(0))),
    ("time", new DoubleArray.Builder().AppendRange(Cells(1).Select(cell => double.Parse(cell!))).Build()),
    ("event", Factor(Cells(2), "alive", "cancer", "other")),
    ("age", ages.Build()),
    ("bmi", new FloatArray.Builder().AppendRange(Cells(4).Select(cell => float.Parse(cell ?? "NaN"))).Build()),
    ("sex", Factor(Cells(5), "female", "male")),
    ("town", Texts(Cells(6))),
    ("__index_level_0__", Longs([.. rows.Select((_, i) => i * 7L % 25)])),
];
foreach (var codec in new[] { "Uncompressed", "Snappy", "Gzip", "Brotli", "Zstd", "Lz4" })
    Write(
        codec.ToLowerInvariant(),
        cohort,
        options => options.Compression(Enum.Parse<Compression>(codec)),
        groupRows: 35
    );
Write("checksums", cohort, options => options.Compression(Compression.Uncompressed).EnablePageChecksum());

// A dictionary that fills up gives way to plain values, in the middle of a column.
Write("small-pages", cohort, options => options.DataPagesize(40).WriteBatchSize(16).DictionaryPagesizeLimit(150));
Write("v2-deltas", cohort, options =>
    options
        .Compression(Compression.Uncompressed)
        .DataPageVersion(ParquetDataPageVersion.V2)
        .DisableDictionary()
        .Encoding("id", Encoding.DeltaByteArray)
        .Encoding("town", Encoding.DeltaLengthByteArray)
        .Encoding("age", Encoding.DeltaBinaryPacked)
        .Encoding("time", Encoding.ByteStreamSplit)
        .Encoding("bmi", Encoding.ByteStreamSplit)
);

var moment = DateTimeOffset.Parse("1959-11-20T06:30:15.25Z");
var midnight = DateTimeOffset.Parse("2020-12-31T00:00:00Z");
IArrowArray Moments(TimeUnit unit) =>
    new TimestampArray.Builder(unit).Append(moment).AppendNull().Append(midnight).Build();
var lists = new ListArray.Builder(Int32Type.Default);
foreach (var item in new[] { 1, 2, 3 })
    ((Int32Array.Builder)lists.Append().ValueBuilder).Append(item).Append(item);
(string, IArrowArray)[] types =
[
    ("visits", lists.Build()),
    ("logical", new BooleanArray.Builder().Append(true).AppendNull().Append(false).Build()),
    ("i8", new Int8Array.Builder().Append(-128).AppendNull().Append(127).Build()),
    ("u32", new UInt32Array.Builder().Append(uint.MaxValue).AppendNull().Append(1).Build()),
    ("i64", Longs(long.MinValue, 9007199254740993, long.MaxValue)),
    ("u64", new UInt64Array.Builder().Append(ulong.MaxValue).AppendNull().Append(1).Build()),
    ("f16", new HalfFloatArray.Builder().Append((Half)1.5).AppendNull().Append((Half)(-0.25)).Build()),
    ("f64", new DoubleArray.Builder().Append(0.1 + 0.2).Append(double.NaN).Append(double.NegativeInfinity).Build()),
    (
        "money",
        new Decimal128Array.Builder(new Decimal128Type(25, 3)).Append(-0.005m).AppendNull().Append(1.234m).Build()
    ),
    ("day", new Date32Array.Builder().Append(moment.Date).AppendNull().Append(midnight.Date).Build()),
    ("ms", Moments(TimeUnit.Millisecond)),
    ("us", Moments(TimeUnit.Microsecond)),
    ("ns", Moments(TimeUnit.Nanosecond)),
    (
        "waited",
        new DurationArray.Builder(DurationType.Nanosecond).Append(129_600_000_000_000).AppendNull().Append(0).Build()
    ),
    ("waited_s", new DurationArray.Builder(DurationType.Second).Append(129_600).AppendNull().Append(0).Build()),
    ("nothing", new NullArray(3)),
];
Write("types", types, options => options.Compression(Compression.Uncompressed));
Write("types-v2", types, options => options.Compression(Compression.Zstd).DataPageVersion(ParquetDataPageVersion.V2));

// Factors whose levels are not in the order of the alphabet, and steps of every size in several blocks.
string[] Repeated(params string[] cells) => [.. Enumerable.Range(0, 700).Select(i => cells[i % cells.Length])];
Write(
    "factors",
    [
        ("time", Longs([.. Enumerable.Range(0, 700).Select(i => 1L + i * i % 97 * i)])),
        ("event", Factor(Repeated("bleed", "censored", "stroke"), "censored", "stroke", "bleed")),
        ("stage", Factor(Repeated("distant", "local", "regional", "local"), "unused", "local", "regional", "distant")),
        ("grade", Factor(Repeated("1", "2", "3", "2", "1"), "3", "2", "1")),
    ],
    options => options.DisableDictionary("time").Encoding("time", Encoding.DeltaBinaryPacked),
    groupRows: 600
);

// Spark's timestamps, in a column that cannot have nulls. Day 2,459,215 of the Julian count is 31 December 2020.
using (var writer = new ParquetFileWriter("arrow-int96.parquet", [new Column<Int96>("moment")]))
{
    using (var column = writer.AppendRowGroup().NextColumn().LogicalWriter<Int96>())
        column.WriteBatch([new Int96(1_500_000_000, 0, 2_459_215)]);
    writer.Close();
}

// A text of 900,000 letters in each of a million rows.
var allFirst = new Int32Array.Builder().AppendRange(new int[1_000_000]).Build();
var bomb = new DictionaryArray(FactorType(), allFirst, Texts([new string('x', 900_000)]));
Write("bomb", [("note", bomb)], options => options.Compression(Compression.Zstd).DisableStatistics(), 1_000_000);

using var duck = new DuckDBConnection("Data Source=:memory:");
duck.Open();
using var command = duck.CreateCommand();
command.CommandText = """
    COPY (FROM 'cohort.csv') TO 'duckdb-v1.parquet';
    COPY (FROM 'cohort.csv') TO 'duckdb-v2.parquet' (PARQUET_VERSION v2, COMPRESSION zstd);
    COPY (
        SELECT {'a': 1, 'b': [2, 3]} AS record, -12.5::DECIMAL(4, 1) AS small, 1234567890.12::DECIMAL(15, 2) AS large,
            DATE '2020-12-31' AS day, TIME '06:30:15' AS clock, INTERVAL 1 MONTH AS gap, 4000000000::UINTEGER AS u32,
            '00112233-4455-6677-8899-aabbccddeeff'::UUID AS key
    ) TO 'duckdb-types.parquet';
    """;
command.ExecuteNonQuery();

static StringArray Texts(string?[] cells) => new StringArray.Builder().AppendRange(cells).Build();

static Int64Array Longs(params long[] numbers) => new Int64Array.Builder().AppendRange(numbers).Build();

static DictionaryType FactorType() => new(Int32Type.Default, StringType.Default, ordered: false);

static DictionaryArray Factor(string?[] cells, params string[] levels)
{
    var codes = new Int32Array.Builder().AppendRange(cells.Select(cell => levels.IndexOf(cell!)));
    return new DictionaryArray(FactorType(), codes.Build(), Texts(levels));
}

static void Write(
    string name,
    (string Name, IArrowArray Values)[] columns,
    Func<WriterPropertiesBuilder, WriterPropertiesBuilder> choose,
    int groupRows = 1000
)
{
    var schema = new Schema(columns.Select(column => new Field(column.Name, column.Values.Data.DataType, true)), null);
    var batch = new RecordBatch(schema, columns.Select(column => column.Values), columns[0].Values.Length);
    using var options = choose(new WriterPropertiesBuilder()).Build();
    using var arrowOptions = new ArrowWriterPropertiesBuilder().StoreSchema().Build();
    using var writer = new FileWriter($"arrow-{name}.parquet", schema, options, arrowOptions);
    writer.WriteRecordBatch(batch, groupRows);
    writer.Close();
}
