using System.Security.Cryptography;
using System.Text;
using PumpMonitor.Stations.Text;

namespace PumpMonitor.Web.Access;

/// <summary>The secret that changes need. Only its hash is kept, so it cannot be printed, and comparing it shows not even its length.</summary>
internal sealed class Token
{
    public const string DefaultVariable = "PUMPMONITOR_HTTP_TOKEN";

    private const int Shortest = 16, Longest = 512;

    private readonly byte[] hash;

    private Token(string text, SourceLocation place) => hash = text.Length is >= Shortest and <= Longest && !text.AsSpan().ContainsAnyExceptInRange('!', '~')
        ? HashOf(text)
        : throw new InputException(place, $"The token must be {Shortest} to {Longest} ASCII characters with no space. 'openssl rand -hex 16' makes one.");

    /// <returns>Null when there is none.</returns>
    /// <exception cref="InputException">It is named but missing, or too weak.</exception>
    public static Token? Read(HttpSettings settings, Func<string, string?> environment)
    {
        // A stated variable's name stays out of messages, in case the token itself was written there.
        return settings.TokenFile is var (path, fileNamedAt) ? new Token(TextOf(path, fileNamedAt).Trim(), fileNamedAt)
            : settings.TokenVariable is var (name, place)
                ? new Token(environment(name) ?? throw new InputException(place, "This environment variable is not set."), place)
            : environment(DefaultVariable) is { Length: > 0 } usual ? new Token(usual, new SourceLocation(DefaultVariable))
            : null;
    }

    public bool Matches(string offered) => CryptographicOperations.FixedTimeEquals(hash, HashOf(offered));

    private static byte[] HashOf(string text) => SHA256.HashData(Encoding.UTF8.GetBytes(text));

    private static string TextOf(string path, SourceLocation namedAt)
    {
        try
        {
            return TextFile.ReadAll(path, InputLimits.SettingsFileBytes);
        }
        catch (InputException error)
        {
            throw new InputException(namedAt, error.Message);
        }
    }
}
