using System.CommandLine;
using System.CommandLine.Invocation;
using PumpMonitor.Calc.Flags;
using PumpMonitor.Terminal;

namespace PumpMonitor.Calc;

/// <summary>A calculation's <c>--help</c>: the example first, then each flag.</summary>
internal sealed class CalculationHelp(Calculation calculation, IReadOnlyList<Flag> flags, Streams streams) : SynchronousCommandLineAction
{
    private const int MaxCommandWidth = 76;

    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        Page page = new(streams);
        page.Title(calculation.Description);
        page.Heading("Example");
        string line = $"pumpmonitor calc {calculation.Name}";
        foreach (string flag in $" {calculation.Example}".Split(" --")[1..])
        {
            if (line.Length + flag.Length + 3 > MaxCommandWidth)
            {
                page.Line($"{line} \\");
                line = " ";
            }

            line += $" --{flag}";
        }

        page.Line(line);
        page.Heading("Flags");
        foreach (Flag flag in flags)
        {
            page.Line($"{flag.Name} {flag.Example}");
            page.Line(flag.Help, Page.Dim, indent: 6);
        }

        return ExitCode.Done;
    }
}
