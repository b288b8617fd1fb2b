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
        Password = ReadPassword(settings);
        if (settings.CaFile is { } authorities)
        {
            Authorities = FromPem(authorities, "certificate", ReadAuthorities);
        }

        if (settings.CertFile is { } certificate)
        {
            NamedFile key = settings.KeyFile ?? certificate;
            Certificate = FromPem(certificate, "certificate that matches an unencrypted key", pem => X509Certificate2.CreateFromPem(pem, TextOf(key)));
        }
    }

    internal string? Password { get; }

    internal X509Certificate2Collection? Authorities { get; }

    internal X509Certificate2? Certificate { get; }

    private static string? ReadPassword(MqttSettings settings)
    {
        if (settings.PasswordFile is { } file)
        {
            return TextOf(file).TrimEnd('\r', '\n');
        }

        if (settings.PasswordVariable is var (name, location))
        {
            // The variable's name stays out of the message, in case the password itself was written there.
            return Environment.GetEnvironmentVariable(name) ?? throw new InputException(location, "This environment variable is not set.");
        }

        return null;
    }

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
