namespace PumpMonitor.Monitoring;

/// <summary>Something that the station cannot compute or watch, and what its file would need.</summary>
public sealed record Omission(string Part, string What, string Need);
