using System.Reflection;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace Hicr.Seed.Api;

/// <summary>Serves the page to anybody, since it holds no data: it asks for a token and then uses the API.</summary>
internal static class PageRoutes
{
    private const string Folder = "Page/";

    // The frame that shows a report inherits this policy, and a report has its styles and images inline.
    private const string SecurityPolicy =
        "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src data:; "
        + "base-uri 'none'; frame-ancestors 'none'; form-action 'none'";

    private static readonly Assembly Resources = typeof(PageRoutes).Assembly;

    private static readonly Dictionary<string, string> MediaTypes = new()
    {
        [".html"] = "text/html",
        [".js"] = "text/javascript",
        [".css"] = "text/css",
    };

    public static void Map(WebApplication app)
    {
        var files = Resources.GetManifestResourceNames();
        foreach (var file in files.Where(name => name.StartsWith(Folder, StringComparison.Ordinal)))
        {
            var route = file == $"{Folder}pool.html" ? "/" : $"/{file[Folder.Length..]}";
            app.MapGet(route, (HttpResponse response) => Send(file, response))
                .For(Access.Anybody)
                .ExcludeFromDescription();
        }
    }

    private static IResult Send(string file, HttpResponse response)
    {
        response.Headers.ContentSecurityPolicy = SecurityPolicy;
        var mediaType = MediaTypes[Path.GetExtension(file)];
        return Results.Stream(Resources.GetManifestResourceStream(file)!, $"{mediaType}; charset=utf-8");
    }
}
