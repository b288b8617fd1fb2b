using System.Net.Mail;
using PumpMonitor.Stations.Settings;
using PumpMonitor.Stations.Text;

namespace PumpMonitor.Outputs.Notifications.Settings;

/// <summary>The keys of an e-mail channel.</summary>
internal sealed record EmailSettings(IReadOnlyList<string> To, string From, string Host, int Port, bool UsesTls, string? Username, SecretFile? PasswordFile)
{
    private const int SubmissionPort = 587;

    // On this port TLS starts before the first word, which the framework's client cannot do.
    private const int ImplicitTlsPort = 465;

    private static readonly SettingDefinition<string?> FromSetting =
        Define.Custom("from", new TextShape("an address"), help: "For `email`, which requires it: the sender.", ParseAddress).WithExample("ls4@example.org");

    private static readonly SettingDefinition<Uri?> ServerSetting = Define.Custom(
            "smtp", new TextShape("`smtp://HOST:PORT`"), help: $"For `email`, which requires it: the server. The usual port is {SubmissionPort}.", ParseServer)
        .WithExample("smtp://mail.example.org:587");

    private static readonly SettingDefinition<bool?> StartTlsSetting =
        Define.Flag("starttls", help: "For `email`: whether the server must offer TLS.").DescribeDefault("`true`, except for a server on this machine");

    private static readonly SettingDefinition<string?> UsernameSetting =
        Define.Text("username", help: "For `email`: the login's name.").WithExample("ls4@example.org");

    private static readonly SettingDefinition<SecretFile?> PasswordFileSetting =
        SecretFile.DefineKey("password_file", help: "For `email`: a file that holds only the login's password.").WithExample("mail-password");

    public static SettingDefinition<IReadOnlyList<Setting>> Recipients { get; } =
        Define.List("email", new TextShape("an address"), help: "Who gets an [e-mail](notifications.md#e-mail).").WithExample("ops@example.org");

    public static IReadOnlyList<SettingDefinition> Others { get; } = [FromSetting, ServerSetting, StartTlsSetting, UsernameSetting, PasswordFileSetting];

    /// <returns>Null when a key is wrong.</returns>
    public static EmailSettings? Read(Section section)
    {
        string?[] to = [.. Recipients.Read(section).Select(ParseAddress)];
        if (to.Length == 0)
        {
            Recipients.Find(section)!.Refuse("'email' names nobody. Give an address, or a list of them.");
        }

        string? from = FromSetting.Read(section, isRequired: true);
        Uri? server = ServerSetting.Read(section, isRequired: true);
        bool? startTls = StartTlsSetting.Read(section);
        string? username = UsernameSetting.Read(section, isRequired: section.Has(PasswordFileSetting.Key));
        SecretFile? passwordFile = PasswordFileSetting.Read(section, isRequired: section.Has(UsernameSetting.Key));
        if (from is null || server is null)
        {
            return null;
        }

        if (startTls == false && passwordFile is not null && !server.IsLoopback)
        {
            StartTlsSetting.Find(section)!.Refuse("A login is never sent without TLS, except to this machine. Remove 'starttls', or the login.");
        }

        int port = server.Port > 0 ? server.Port : SubmissionPort;
        return new EmailSettings([.. to.OfType<string>().Distinct()], from, server.IdnHost, port, startTls ?? !server.IsLoopback, username, passwordFile);
    }

    private static string? ParseAddress(Setting setting)
    {
        if (setting.Text() is not { } text)
        {
            return null;
        }

        if (text.All(c => c is > ' ' and <= '~') && MailAddress.TryCreate(text, out MailAddress? parsed) && parsed.Address == text)
        {
            return text;
        }

        setting.Refuse($"{Words.Quote(text)} is not an e-mail address. Write one such as ops@example.org, and put several in [brackets].");
        return null;
    }

    // The text is never repeated, since it may hold a password.
    private static Uri? ParseServer(Setting setting)
    {
        if (setting.Text() is not { } text)
        {
            return null;
        }

        _ = Uri.TryCreate(text.Contains("://", StringComparison.Ordinal) ? text : $"smtp://{text}", UriKind.Absolute, out Uri? url);
        string? mistake = url switch
        {
            _ when text.Contains('@') => "The server's address must not hold a login. Use 'username' and 'password_file'.",
            { Scheme: "smtps" } or { Port: ImplicitTlsPort } =>
                $"TLS on port {ImplicitTlsPort} is not supported. Use the server's STARTTLS port: smtp://HOST:{SubmissionPort}.",
            { Scheme: "smtp", Host.Length: > 0, Port: not 0, PathAndQuery: "/" } => null,
            _ => "This is not a mail server's address. Write smtp://HOST:PORT.",
        };
        if (mistake is not null)
        {
            setting.Refuse(mistake);
            return null;
        }

        return url;
    }
}
