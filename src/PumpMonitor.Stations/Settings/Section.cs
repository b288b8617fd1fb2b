using PumpMonitor.Stations.Text;

namespace PumpMonitor.Stations.Settings;

/// <summary>A mapping in a settings file. The keys that readers ask for are its valid keys; any other is refused.</summary>
public sealed class Section
{
    private readonly SettingsFile file;
    private readonly Setting[] settings;
    private readonly List<string> valid = [];
    private readonly List<(string Key, string Example)> missing = [];
    private IReadOnlyList<SettingDefinition>? declared;
    private bool acceptsAnyKey;

    /// <param name="shape">Null in a file whose keys are not declared.</param>
    internal Section(SettingsFile file, Node node, string title, SourceLocation location, SettingShape? shape)
    {
        SettingShape? entryShape = (shape as MapShape)?.Entry;
        this.file = file;
        declared = shape?.As<SectionShape>()?.Settings;
        settings = [.. (node.Entries ?? []).Select(entry => new Setting(file, entry.Key.Text!, entry.Key.Location, entry.Value) { Shape = entryShape })];
        Title = title;
        Location = location;
    }

    /// <summary>Its name as messages give it, quotes included.</summary>
    public string Title { get; }

    public SourceLocation Location { get; }

    internal bool LacksKeys => missing.Count > 0;

    /// <exception cref="InvalidOperationException">The section's keys are declared, and this is not one of them.</exception>
    public Setting? Optional(string key)
    {
        if (declared is not null && !declared.Any(setting => setting.Key == key))
        {
            throw new InvalidOperationException($"A reader asks for '{key}' in {Title}, whose declaration does not list it. Add it to that list.");
        }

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

    /// <summary>Whether the file states this key. Asking does not make it a valid one.</summary>
    public bool Has(string key) => Array.Exists(settings, setting => setting.Key == key);

    /// <summary>Every entry, for a section whose keys are names that the user chose.</summary>
    public IReadOnlyList<Setting> Entries()
    {
        SkipUnknownKeys();
        return settings;
    }

    /// <summary>Accepts any key. It is for a section in which the setting that decides the valid keys is itself wrong.</summary>
    public void SkipUnknownKeys() => acceptsAnyKey = true;

    public void Refuse(string message) => file.Report(new Problem(Location, message));

    /// <summary>Narrows the keys that readers may ask for from now on, as to those of one chip.</summary>
    internal void LimitTo(IReadOnlyList<SettingDefinition> definitions) => declared = definitions;

    internal Setting? Find(SettingDefinition definition, bool isRequired)
    {
        Setting? setting = isRequired ? Required(definition.Key, definition.Example ?? "...") : Optional(definition.Key);
        setting?.Shape = definition.Shape;
        return setting;
    }

    internal void CheckKeys()
    {
        string[] unused = [.. valid.Distinct().Where(key => !settings.Any(setting => setting.Key == key))];
        foreach (Setting unknown in acceptsAnyKey ? [] : settings.Where(setting => !valid.Contains(setting.Key)))
        {
            // A misspelt key is one problem, not also a missing one.
            string? meant = Words.Nearest(unknown.Key, unused);
            missing.RemoveAll(required => required.Key == meant);
            unknown.RefuseKey($"{Words.Quote(unknown.Key)} is not a key of {Title}. {RemedyFor(unknown.Key, meant)}");
        }

        missing.ForEach(required => Refuse($"'{required.Key}' is missing from {Title}. Add it, such as '{required.Key}: {required.Example}'."));
    }

    private string RemedyFor(string unknownKey, string? meant)
    {
        if (unknownKey.Contains(':'))
        {
            return "Put a space after the colon.";
        }

        return meant is null ? $"Its keys are {Words.List(valid.Distinct(), "and")}." : $"Did you mean '{meant}'?";
    }
}
