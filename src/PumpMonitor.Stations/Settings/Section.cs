using PumpMonitor.Stations.Text;

namespace PumpMonitor.Stations.Settings;

/// <summary>A mapping in a settings file. The keys that readers ask for are its valid keys; any other is refused.</summary>
public sealed class Section
{
    private readonly SettingsFile file;
    private readonly Setting[] settings;
    private readonly List<string> valid = [];
    private readonly List<(string Key, string Example)> missing = [];
    private bool acceptsAnyKey;

    internal Section(SettingsFile file, Node node, string title, SourceLocation place)
    {
        this.file = file;
        settings = [.. (node.Entries ?? []).Select(entry => new Setting(file, entry.Key.Text!, entry.Key.Location, entry.Value))];
        Title = title;
        Location = place;
    }

    /// <summary>Its name as messages give it, quotes included.</summary>
    public string Title { get; }

    public SourceLocation Location { get; }

    internal bool LacksKeys => missing.Count > 0;

    public Setting? Optional(string key)
    {
        valid.Add(key);
        return Array.Find(settings, setting => setting.Key == key);
    }

    public Setting? Required(string key, string example)
    {
        Setting? setting = Optional(key);
        if (setting is null)
        {
            missing.Add((key, example));
        }

        return setting;
    }

    /// <summary>Every entry, for a section whose keys are names that the user chose.</summary>
    public IReadOnlyList<Setting> Entries()
    {
        SkipUnknownKeys();
        return settings;
    }

    /// <summary>For when the setting that decides which keys are valid is itself wrong.</summary>
    public void SkipUnknownKeys() => acceptsAnyKey = true;

    public void Refuse(string message) => file.Report(new Problem(Location, message));

    internal void CheckKeys()
    {
        string[] unused = [.. valid.Distinct().Where(key => !settings.Any(setting => setting.Key == key))];
        foreach (Setting unknown in acceptsAnyKey ? [] : settings.Where(setting => !valid.Contains(setting.Key)))
        {
            // A misspelt key is one problem, not also a missing one.
            string? meant = Words.Nearest(unknown.Key, unused);
            missing.RemoveAll(required => required.Key == meant);
            string remedy = unknown.Key.Contains(':') ? "Put a space after the colon."
                : meant is not null ? $"Did you mean '{meant}'?"
                : $"Its keys are {Words.List(valid.Distinct(), "and")}.";
            unknown.RefuseKey($"{Words.Quote(unknown.Key)} is not a key of {Title}. {remedy}");
        }

        missing.ForEach(required => Refuse($"'{required.Key}' is missing from {Title}. Add it, such as '{required.Key}: {required.Example}'."));
    }
}
