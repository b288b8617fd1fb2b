namespace PumpMonitor.Engine.Totals;

/// <summary>What one sample added to a total. Restoring or setting the total is no increment.</summary>
/// <param name="Amount">In SI units.</param>
/// <param name="Span">The time that it stands for, which ends at the sample. It is zero when the input is not usable, and after a gap.</param>
/// <param name="Input">The reading that was summed.</param>
internal readonly record struct Increment(double Amount, TimeSpan Span, Reading Input);
