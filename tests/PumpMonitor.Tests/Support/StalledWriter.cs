using System.Collections.Concurrent;
using System.Text;

namespace PumpMonitor.Tests.Support;

/// <summary>A terminal that takes no line until it is released.</summary>
internal sealed class StalledWriter : TextWriter
{
    private readonly TaskCompletionSource released = new();

    public ConcurrentQueue<string> Lines { get; } = [];

    public bool IsHoldingCaller { get; private set; }

    public override Encoding Encoding => Encoding.UTF8;

    public void Release() => released.TrySetResult();

    public override void WriteLine(string? value)
    {
        IsHoldingCaller = true;
        released.Task.Wait();
        Lines.Enqueue(value ?? "");
    }

    protected override void Dispose(bool disposing)
    {
        Release();
        base.Dispose(disposing);
    }
}
