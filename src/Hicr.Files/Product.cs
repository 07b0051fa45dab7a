using System.Reflection;

namespace Hicr.Files;

/// <summary>How the files that hicr writes name their maker.</summary>
internal static class Product
{
    public static string Version =>
        typeof(Product).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;
}
