using PumpMonitor.Stations.Sensors;
using PumpMonitor.Stations.Text;
using PumpMonitor.Stations.Units;

namespace PumpMonitor.Stations.Settings;

/// <summary>What may be written as a setting's value. The schema and the manual are generated from it.</summary>
public abstract record SettingShape
{
    /// <summary>What the setting takes, in Markdown for the manual, such as "0 m to 100 m".</summary>
    public abstract string Describe();

    /// <summary>This shape, or the one of its alternatives, that is of the given kind.</summary>
    public T? As<T>()
        where T : SettingShape => this is EitherShape either ? either.Alternatives.OfType<T>().FirstOrDefault() : this as T;
}

/// <summary>A number with a unit, between two bounds that are written as users write them.</summary>
public sealed record AmountShape(string Min, string Max) : SettingShape
{
    public override string Describe() => $"{Min} to {Max}";
}

/// <summary>A number with a unit of one of these dimensions, or of any dimension when there is none.</summary>
public sealed record QuantityShape(params IReadOnlyList<Dimension> Dimensions) : SettingShape
{
    public override string Describe() => Dimensions.Count == 0 ? "a number with a unit" : Words.List(Dimensions.Select(UnitTable.Describe));
}

/// <summary>A number without a unit.</summary>
public sealed record NumberShape(double Min, double Max, bool IsWhole = false) : SettingShape
{
    public override string Describe()
    {
        string number = IsWhole ? "a whole number" : "a number";
        if (double.IsInfinity(Min))
        {
            return number;
        }

        return Max >= int.MaxValue ? $"{number} from {Min:0.#########}" : $"{number} from {Min:0.#########} to {Max:0.#########}";
    }
}

/// <summary>True or false, which may also be written as yes or no, and as on or off.</summary>
public sealed record FlagShape : SettingShape
{
    public override string Describe() => "`true` or `false`";
}

/// <summary>One of a fixed set of words, in any letter case.</summary>
public sealed record ChoiceShape(params IReadOnlyList<string> Choices) : SettingShape
{
    public override string Describe() => Words.List(Choices.Select(choice => $"`{choice}`"));
}

/// <summary>A single value that its reader checks.</summary>
/// <param name="Description">What it is, such as "a file's path".</param>
/// <param name="Pattern">A regular expression that every valid value other than a number matches, so that an editor can flag the others.</param>
public sealed record TextShape(string Description = "text", string? Pattern = null) : SettingShape
{
    /// <summary>Whether no bare number and no boolean is ever valid, so that an editor can flag one.</summary>
    public bool IsAlwaysString { get; init; }

    public override string Describe() => Description;
}

/// <summary>The name of a sensor that measures one of these, or a constant. A flow may also name a meter or a pump.</summary>
public sealed record MeasuredShape(params IReadOnlyList<Measurand> Accepted) : SettingShape
{
    public override string Describe() => $"measured: {Words.List(Accepted.Select(Measurands.Describe))}";
}

/// <summary>The low and the high end of something, each with a unit.</summary>
public sealed record PairShape : SettingShape
{
    public override string Describe() => "`[low, high]`";
}

/// <summary>A list. A single value counts as a list of one.</summary>
public sealed record ListShape(SettingShape Item) : SettingShape
{
    public override string Describe() => $"a list, each {Item.Describe()}";
}

/// <summary>Settings of its own. Two of them may have the same key when they never apply together, as for different chips.</summary>
public sealed record SectionShape(params IReadOnlyList<SettingDefinition> Settings) : SettingShape
{
    public override string Describe() => $"`{{ {string.Join(", ", Settings.Select(setting => setting.Key).Distinct())} }}`";
}

/// <summary>Entries under names that the user chooses.</summary>
public sealed record MapShape(SectionShape Entry) : SettingShape
{
    public override string Describe() => "entries under names of your choice";
}

/// <summary>Any one of several shapes.</summary>
public sealed record EitherShape(params IReadOnlyList<SettingShape> Alternatives) : SettingShape
{
    /// <summary>Whether the key may also stand with nothing after it.</summary>
    public bool MayBeEmpty { get; init; }

    public override string Describe() => string.Join(", or ", Alternatives.Select(shape => shape.Describe()));
}
