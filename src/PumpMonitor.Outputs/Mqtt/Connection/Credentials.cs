using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using PumpMonitor.Stations.Text;

namespace PumpMonitor.Outputs.Mqtt.Connection;

/// <summary>What the files of <see cref="MqttSettings"/> hold. A class and not a record, so that printing it shows no password.</summary>
public sealed class Credentials
{
    /// <exception cref="InputException">A file is missing or is not what its key says.</exception>
    public Credentials(MqttSettings settings)
    {
        // The variable's name stays out of the message, in case the password itself was written there.
        Password = settings.PasswordFile is { } password ? TextOf(password).TrimEnd('\r', '\n')
            : settings.PasswordVariable is var (name, place)
                ? Environment.GetEnvironmentVariable(name) ?? throw new InputException(place, "This environment variable is not set.")
            : null;
        Authorities = settings.CaFile is { } ca ? FromPem(ca, "certificate", ReadAuthorities) : null;
        Certificate = settings.CertFile is { } certificate
            ? FromPem(
                certificate, "certificate that matches an unencrypted key", pem => X509Certificate2.CreateFromPem(pem, TextOf(settings.KeyFile ?? certificate)))
            : null;
    }

    internal string? Password { get; }

    internal X509Certificate2Collection? Authorities { get; }

    internal X509Certificate2? Certificate { get; }

    private static X509Certificate2Collection ReadAuthorities(string pem)
    {
        X509Certificate2Collection found = [];
        found.ImportFromPem(pem);
        return found.Count > 0 ? found : throw new CryptographicException();
    }

    private static T FromPem<T>(NamedFile file, string what, Func<string, T> read)
    {
        try
        {
            return read(TextOf(file));
        }
        catch (Exception error) when (error is CryptographicException or ArgumentException)
        {
            throw new InputException(file.NamedAt, $"{Words.Quote(file.Path)} holds no PEM {what}. Check the file.");
        }
    }

    private static string TextOf(NamedFile file)
    {
        try
        {
            return TextFile.ReadAll(file.Path, InputLimits.SettingsFileBytes);
        }
        catch (InputException error)
        {
            throw new InputException(file.NamedAt, error.Message);
        }
    }
}
