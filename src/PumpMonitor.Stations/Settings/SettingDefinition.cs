using PumpMonitor.Stations.Sensors;

namespace PumpMonitor.Stations.Settings;

/// <summary>
/// The one declaration of a key of the station file. It reads the key, and the schema and the manual's tables are generated from it.
/// <see cref="Define"/> makes one.
/// </summary>
/// <param name="Help">Whole sentences for a technician, in Markdown. They do not repeat the range or the default.</param>
public record SettingDefinition(string Key, SettingShape Shape, string Help)
{
    /// <summary>A value as a user would write it. The message about a missing key shows it, and so does an editor.</summary>
    public string? Example { get; init; }

    /// <summary>The value that holds when the key is absent, as a user would write it.</summary>
    public string? Default { get; init; }

    /// <summary>What holds when the key is absent, in words, where that is not one fixed value.</summary>
    public string? DefaultDescription { get; init; }

    public bool IsRequired { get; init; }

    /// <summary>The key as the file states it, for a rule that the declaration cannot express. Null when it or its section is absent.</summary>
    public Setting? Find(Section? section) => Find(section, IsRequired);

    /// <summary>As <see cref="Find(Section?)"/>, for a key that only some other settings make necessary.</summary>
    public Setting? Find(Section? section, bool isRequired) => section?.Find(this, isRequired);

    /// <summary>For a reader that goes through a list of declarations: the typed value, or the <see cref="Setting"/> of a declaration that has none.</summary>
    public virtual object? ReadObject(Section? section, PartNames names) => Find(section);
}

/// <summary>A declaration that gives a value. Amounts are in SI units.</summary>
/// <typeparam name="T">Nullable unless the setting has a default.</typeparam>
/// <param name="Parser">Reports what is wrong with a stated value, and then gives <paramref name="DefaultValue"/>.</param>
/// <param name="DefaultValue">What an absent key gives.</param>
public sealed record SettingDefinition<T>(string Key, SettingShape Shape, string Help, Func<Setting, T> Parser, T DefaultValue)
    : SettingDefinition(Key, Shape, Help)
{
    /// <summary>The stated value. A key that is absent or wrong gives <see cref="DefaultValue"/>, and what is wrong is reported.</summary>
    public T Read(Section? section) => Parse(Find(section));

    /// <summary>As <see cref="Read(Section?)"/>, for a key that only some other settings make necessary.</summary>
    public T Read(Section? section, bool isRequired) => Parse(Find(section, isRequired));

    /// <summary>False when the stated value is wrong. It suits a reader that would report false problems if it went on with the default.</summary>
    public bool TryRead(Section? section, out T value)
    {
        Setting? setting = Find(section);
        value = Parse(setting);
        return setting is not { IsRefused: true };
    }

    /// <summary>The value of a setting that <see cref="SettingDefinition.Find(Section?)"/> gave.</summary>
    public T Parse(Setting? setting) => setting is null ? DefaultValue : Parser(setting);

    public override object? ReadObject(Section? section, PartNames names) => Read(section);
}

/// <summary>A declaration of a key that names a sensor or gives a constant. A flow may also name a meter or a pump.</summary>
public sealed record MeasuredDefinition(string Key, string Help, Measurand[] Accepted) : SettingDefinition(Key, new MeasuredShape(Accepted), Help)
{
    /// <summary>The default constant; null when there is none.</summary>
    public Measured? DefaultValue => Default is null ? null : SettingsFile.ParseDefault(Key, Default, setting => ParseStated(setting, new PartNames()));

    /// <summary>Where the value comes from. A key that is absent or wrong gives <see cref="DefaultValue"/>.</summary>
    public Measured? Read(Section? section, PartNames names) => Parse(Find(section), names);

    /// <summary>The value of a setting that <see cref="SettingDefinition.Find(Section?)"/> gave.</summary>
    public Measured? Parse(Setting? setting, PartNames names) => ParseStated(setting, names) ?? DefaultValue;

    /// <summary>As <see cref="Parse"/>, but null for a key that is absent or wrong.</summary>
    public Measured? ParseStated(Setting? setting, PartNames names) => names.Read(setting, Accepted);

    public override object? ReadObject(Section? section, PartNames names) => Read(section, names);
}
