using System.Net;

namespace Hicr.Seed.Storage;

/// <summary>A request that the pool will not carry out, in words for whoever made it.</summary>
internal sealed class RefusalException(HttpStatusCode status, string message) : Exception(message)
{
    public HttpStatusCode Status => status;
}
