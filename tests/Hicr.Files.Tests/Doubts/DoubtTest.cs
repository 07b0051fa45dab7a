using Hicr.Files.Input;
using Hicr.Files.Tests.Input;

namespace Hicr.Files.Tests.Doubts;

/// <summary>Reads the tables of simulated studies.</summary>
public abstract class DoubtTest : ReaderTest
{
    private protected static string[] Codes(Dataset dataset) => [.. dataset.Warnings.Select(warning => warning.Code)];

    private protected Dataset Read(Study study, ReadOptions? options = null) => Read($"{study}", options);
}
