using PumpMonitor.Engine.Values;

namespace PumpMonitor.Engine.Frames;

/// <summary>One value that every frame of a station has.</summary>
/// <param name="Index">Its position in a frame's arrays.</param>
public sealed record Field(string Part, ValueDefinition Definition, int Index);

/// <summary>A sensor, meter, pipe or pump, and its values.</summary>
public sealed record Part(string Name, PartKind Kind, IReadOnlyList<Field> Fields)
{
    public Field? this[ValueDefinition definition] => Fields.FirstOrDefault(field => field.Definition == definition);
}

/// <summary>What the frames of one station hold. A value that it can never supply has no field.</summary>
public sealed record FrameLayout(string StationId, IReadOnlyList<Part> Parts)
{
    public IReadOnlyList<Field> Fields { get; } = [.. Parts.SelectMany(part => part.Fields)];

    public Field? Find(string part, ValueDefinition definition) => Parts.FirstOrDefault(candidate => candidate.Name == part)?[definition];
}
