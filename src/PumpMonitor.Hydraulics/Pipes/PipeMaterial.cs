namespace PumpMonitor.Hydraulics;

/// <summary>A named pipe wall with its handbook roughness when new and clean. Rust and scale can multiply it by ten.</summary>
public sealed class PipeMaterial
{
    private PipeMaterial(string name, double roughness)
    {
        Name = name;
        Roughness = roughness;
    }

    /// <summary>Its name in snake case, such as <c>cast_iron</c>.</summary>
    public string Name { get; }

    /// <summary>The equivalent sand roughness, in metres.</summary>
    public double Roughness { get; }

    /// <summary>PVC: 0.0015 mm.</summary>
    public static PipeMaterial Pvc { get; } = new("pvc", 0.0015e-3);

    /// <summary>Polyethylene: 0.007 mm.</summary>
    public static PipeMaterial Polyethylene { get; } = new("polyethylene", 0.007e-3);

    /// <summary>Glass: 0.0015 mm.</summary>
    public static PipeMaterial Glass { get; } = new("glass", 0.0015e-3);

    /// <summary>Drawn copper tube: 0.0015 mm.</summary>
    public static PipeMaterial Copper { get; } = new("copper", 0.0015e-3);

    /// <summary>Drawn brass tube: 0.0015 mm.</summary>
    public static PipeMaterial Brass { get; } = new("brass", 0.0015e-3);

    /// <summary>Stainless steel: 0.015 mm.</summary>
    public static PipeMaterial StainlessSteel { get; } = new("stainless_steel", 0.015e-3);

    /// <summary>Commercial steel: 0.045 mm.</summary>
    public static PipeMaterial CommercialSteel { get; } = new("commercial_steel", 0.045e-3);

    /// <summary>Galvanised steel or iron: 0.15 mm.</summary>
    public static PipeMaterial GalvanisedSteel { get; } = new("galvanised_steel", 0.15e-3);

    /// <summary>Asphalted cast iron: 0.12 mm.</summary>
    public static PipeMaterial AsphaltedCastIron { get; } = new("asphalted_cast_iron", 0.12e-3);

    /// <summary>Unlined cast iron: 0.26 mm.</summary>
    public static PipeMaterial CastIron { get; } = new("cast_iron", 0.26e-3);

    /// <summary>Smooth concrete: 0.3 mm.</summary>
    public static PipeMaterial SmoothConcrete { get; } = new("smooth_concrete", 0.3e-3);

    /// <summary>Rough concrete: 3 mm.</summary>
    public static PipeMaterial RoughConcrete { get; } = new("rough_concrete", 3e-3);

    /// <summary>Riveted steel, at its smoothest: 0.9 mm.</summary>
    public static PipeMaterial RivetedSteel { get; } = new("riveted_steel", 0.9e-3);

    /// <summary>Every one of the above.</summary>
    public static IReadOnlyList<PipeMaterial> All { get; } =
    [
        Pvc, Polyethylene, Glass, Copper, Brass, StainlessSteel, CommercialSteel, GalvanisedSteel, AsphaltedCastIron, CastIron,
        SmoothConcrete, RoughConcrete, RivetedSteel,
    ];

    /// <summary>Its name.</summary>
    public override string ToString() => Name;
}
