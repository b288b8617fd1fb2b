using System.Text.Json.Serialization;

namespace PumpMonitor.Outputs.HomeAssistant;

/// <summary>For each discovery topic that has been used, the platform of every component that it ever had.</summary>
internal sealed record Announced(Dictionary<string, Dictionary<string, string>> Devices);

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower, RespectNullableAnnotations = true, RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(Announced))]
internal sealed partial class AnnouncedJson : JsonSerializerContext;
