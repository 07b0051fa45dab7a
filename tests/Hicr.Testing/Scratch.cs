namespace Hicr.Testing;

/// <summary>A temporary folder that goes with its test.</summary>
internal sealed class Scratch : IDisposable
{
    private readonly DirectoryInfo root = Directory.CreateTempSubdirectory("hicr-");

    public string this[string name] => Path.Combine(root.FullName, name);

    public string Write(string name, string text)
    {
        File.WriteAllText(this[name], text);
        return this[name];
    }

    public void Dispose()
    {
        try
        {
            root.Delete(recursive: true);
        }
        catch (IOException)
        {
            // A query that was under way when its actor system stopped can still open the database, and so add a
            // file to the folder while it is being emptied. What is left over says nothing about the test.
        }
    }
}
