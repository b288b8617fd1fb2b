using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace PumpMonitor.Reports.Charts;

/// <summary>One HTML file that holds its data, the charts and their style, and is allowed to load nothing.</summary>
public static partial class SelfContainedPage
{
    /// <param name="module">The embedded script that draws the page from the JSON in <c>#data</c>.</param>
    public static void Write(Stream output, string module, Action<Utf8JsonWriter> writeData)
    {
        string library = $"/*\n{TextOf("uPlot.LICENSE.txt")}*/\n{TextOf("uPlot.iife.min.js")}";
        string script = Joined(module, []), style = TextOf("uPlot.min.css") + TextOf("theme.css") + TextOf("charts.css");
        output.Write(Encoding.UTF8.GetBytes($"""
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; base-uri 'none'; script-src {Hash(library)} {Hash(script)}; style-src {Hash(style)}">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>PumpMonitor report</title>
            <style>{style}</style>
            </head>
            <body>
            <noscript>This report needs JavaScript.</noscript>
            <script>{library}</script>
            <script type="module">{script}</script>
            <script type="application/json" id="data">
            """));

        // The default encoder escapes '<', so no text in the data can end its element.
        using (Utf8JsonWriter json = new(output))
        {
            writeData(json);
        }

        output.Write("</script>\n</body>\n</html>\n"u8);
    }

    internal static string TextOf(string name)
    {
        using StreamReader text = new(typeof(SelfContainedPage).Assembly.GetManifestResourceStream(name)!);

        // A browser hashes what it has parsed, in which every line ends alike.
        return text.ReadToEnd().ReplaceLineEndings("\n");
    }

    /// <summary>What a content security policy calls this text.</summary>
    public static string Hash(string text) => $"'sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(text)))}'";

    // A file cannot import from itself, so modules follow those that they import. Their top-level names must differ.
    private static string Joined(string module, HashSet<string> seen)
    {
        string text = seen.Add(module) ? TextOf(module) : "";
        return string.Concat(Import().Matches(text).Select(import => Joined(import.Groups[1].Value, seen))) + Import().Replace(text, "");
    }

    [GeneratedRegex(@"^import \{[^}]*\} from '\./(.+)';\n", RegexOptions.Multiline)]
    private static partial Regex Import();
}
