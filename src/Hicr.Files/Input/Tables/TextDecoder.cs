using System.Text;

namespace Hicr.Files.Input.Tables;

/// <summary>Decodes Unicode, and takes whatever is not UTF-8 for Windows-1252: the first accent may come on the last line.</summary>
internal sealed class TextDecoder : DecoderFallback
{
    private static readonly string Windows1252 = CodePagesEncodingProvider
        .Instance.GetEncoding(1252)!
        .GetString([.. Enumerable.Range(0, 256).Select(code => (byte)code)]);

    public bool MetWindows1252 { get; private set; }

    public override int MaxCharCount => 4;

    /// <summary>Reads a stream that begins with <paramref name="head"/>. A byte-order mark has the last word.</summary>
    public StreamReader Open(Stream stream, ReadOnlySpan<byte> head)
    {
        var encoding = head switch
        {
            [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => Encoding.GetEncoding("utf-8", EncoderFallback.ReplacementFallback, this),
        };
        return new StreamReader(stream, encoding, detectEncodingFromByteOrderMarks: true, bufferSize: 1 << 14);
    }

    public override DecoderFallbackBuffer CreateFallbackBuffer() => new Letters(this);

    private sealed class Letters(TextDecoder owner) : DecoderFallbackBuffer
    {
        private byte[] bytes = [];
        private int next;

        public override int Remaining => bytes.Length - next;

        public override bool Fallback(byte[] bytesUnknown, int index)
        {
            (bytes, next, owner.MetWindows1252) = (bytesUnknown, 0, true);
            return true;
        }

        public override char GetNextChar() => next < bytes.Length ? Windows1252[bytes[next++]] : '\0';

        public override bool MovePrevious() => next > 0 && --next >= 0;
    }
}
