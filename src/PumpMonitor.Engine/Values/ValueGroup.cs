namespace PumpMonitor.Engine.Values;

/// <summary>The values of one subject, in the order in which they are declared.</summary>
public sealed class ValueGroup
{
    private readonly List<ValueDefinition> values = [];

    public IReadOnlyList<ValueDefinition> Values => values;

    public ValueDefinition Add(ValueDefinition value)
    {
        values.Add(value);
        return value;
    }
}
