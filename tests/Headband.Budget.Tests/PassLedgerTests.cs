using Headband.Firmware;
using Headband.Hal;
using Headband.Simulator;

namespace Headband.Budget.Tests;

/// <summary>What is and is not work, on passes whose costs are made up.</summary>
public class PassLedgerTests
{
    private const int Loop = CostModel.LoopAroundCall;

    private static readonly CountingSandbox Sandbox = new();

    [Theory]
    [InlineData("frame 100, frame 300, frame 200", 600 + 3 * Loop, 300 + Loop)]
    [InlineData("frame 100, idle 900, idle 900", 100 + Loop, 100 + Loop)]
    [InlineData("frame 100, handler 50, client 900, frame 120", 270 + 2 * Loop, 120 + Loop)]
    public void Work_adds_up_and_the_worst_is_one_pass(string script, long total, long worst)
    {
        (long Total, long Worst, long) booked = Sandbox.Run(script, Book);

        Assert.Equal((total, worst), (booked.Total, booked.Worst));
    }

    [Fact]
    public void Allocations_count_in_idle_passes_too_but_not_in_the_client() =>
        Assert.Equal(4, Sandbox.Run("frame 1, idle 1, handler 1, frame 1, client 1", Book).Allocations);

    private static (long Total, long Worst, long Allocations) Book(string script)
    {
        // This loads the portable assemblies.
        _ = new SimulatedHeadband();
        PassLedger ledger = new();
        long conversion = 0;
        foreach (string[] step in script.Split(", ").Select(step => step.Split(' ')))
        {
            (string, string) name = step[0] switch
            {
                "handler" => (nameof(RadioInbox), nameof(RadioInbox.OnWrite)),
                _ => (nameof(FirmwareLoop), nameof(FirmwareLoop.Step)),
            };
            Meter.Reset();
            int counter = Meter.Methods.ToList().FindIndex(method => (method.Type, method.Method) == name);
            Meter.Charge(counter, int.Parse(step[1], null), 1);
            if (step[0] is "handler" or "client")
                ledger.BookHandlers();
            else
                ledger.BookPass(step[0] != "idle", step[0] == "frame" ? ++conversion : conversion);
        }

        (MethodCount[] methods, PassCost worst, _, _) = ledger.Close("");
        return (methods.Sum(method => method.Operations), worst.Operations, methods.Sum(method => method.Allocations));
    }
}
