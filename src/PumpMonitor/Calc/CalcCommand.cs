using System.CommandLine;
using System.CommandLine.Help;
using PumpMonitor.Calc.Flags;
using PumpMonitor.Calc.Results;
using PumpMonitor.Terminal;

namespace PumpMonitor.Calc;

/// <summary><c>pumpmonitor calc</c>: everyday hydraulics, with the working shown.</summary>
internal static class CalcCommand
{
    private static readonly Flag Format = Flag.Word("--format", "Format", "text | json", "Default text. JSON has fixed keys and units.");

    public static Command Create(Streams streams)
    {
        Command calc = new("calc", "Answer an everyday hydraulics question, and show the working.");
        foreach (Calculation calculation in Calculations.All)
        {
            calc.Add(Create(calculation, streams));
        }

        return calc;
    }

    private static Command Create(Calculation calculation, Streams streams)
    {
        Flag[] flags = [.. calculation.Flags, DisplayUnits.Flag, Format];
        Command command = new(calculation.Name, calculation.Description) { new HelpOption { Action = new CalculationHelp(calculation, flags, streams) } };
        foreach (Flag flag in flags)
        {
            // Several words to a flag, so that "--flow 50 m3/h" needs no quotes.
            command.Add(new Option<string[]>(flag.Name) { AllowMultipleArgumentsPerToken = true, Arity = ArgumentArity.ZeroOrMore });
        }

        command.SetAction(parsed => Answer(calculation, new CalculationInputs(TypedFlags.Of(parsed, flags)), streams));
        return command;
    }

    private static void Answer(Calculation calculation, CalculationInputs inputs, Streams streams)
    {
        bool isJson = inputs.OptionalText(Format) is { } format && Format.Choose(format, ["text", "json"], name => name) == "json";
        CalculationResult result = calculation.Run(inputs);
        DisplayUnits? units = isJson ? null : DisplayUnits.Read(result);
        inputs.RefuseUnused();
        if (units is null)
        {
            ResultJson.Write(calculation.Name, result, streams.Output);
        }
        else
        {
            ResultView.Write(result, units, new Page(streams));
        }
    }
}
