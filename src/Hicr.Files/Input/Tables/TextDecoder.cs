using System.Text;

namespace Hicr.Files.Input.Tables;

/// <summary>Decodes UTF-8 or UTF-16, and takes any byte that is not valid UTF-8 for Windows-1252.</summary>
/// <remarks>This is decided byte by byte, since a file's first accent may come on its last line.</remarks>
internal sealed class TextDecoder : DecoderFallback
{
    private const int BufferSize = 1 << 14;
    private const int LongestUtf8Sequence = 4;

    private static readonly string Windows1252Letters = DecodeEveryByte(codePage: 1252);

    /// <summary>Whether any byte so far was not valid UTF-8.</summary>
    public bool MetWindows1252 { get; private set; }

    public override int MaxCharCount => LongestUtf8Sequence;

    /// <summary>Reads a stream that begins with <paramref name="head"/>. A byte-order mark has the last word.</summary>
    public StreamReader Open(Stream stream, ReadOnlySpan<byte> head)
    {
        // In UTF-16, every other byte of Latin text is 0.
        var encoding = head switch
        {
            [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => Encoding.GetEncoding("utf-8", EncoderFallback.ReplacementFallback, decoderFallback: this),
        };
        return new StreamReader(stream, encoding, detectEncodingFromByteOrderMarks: true, BufferSize);
    }

    public override DecoderFallbackBuffer CreateFallbackBuffer() => new Windows1252Buffer(this);

    private static string DecodeEveryByte(int codePage)
    {
        byte[] everyByte = [.. Enumerable.Range(0, 256).Select(code => (byte)code)];
        return CodePagesEncodingProvider.Instance.GetEncoding(codePage)!.GetString(everyByte);
    }

    /// <summary>Hands out a Windows-1252 letter for each byte that the UTF-8 decoder could not read.</summary>
    private sealed class Windows1252Buffer(TextDecoder owner) : DecoderFallbackBuffer
    {
        private byte[] bytes = [];
        private int next;

        public override int Remaining => bytes.Length - next;

        public override bool Fallback(byte[] bytesUnknown, int index)
        {
            bytes = bytesUnknown;
            next = 0;
            owner.MetWindows1252 = true;
            return true;
        }

        public override char GetNextChar()
        {
            if (Remaining == 0)
                return '\0';
            var letter = Windows1252Letters[bytes[next]];
            next++;
            return letter;
        }

        public override bool MovePrevious()
        {
            if (next == 0)
                return false;
            next--;
            return true;
        }
    }
}
