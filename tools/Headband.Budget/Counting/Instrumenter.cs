using Mono.Cecil;
using Mono.Cecil.Cil;
using Mono.Cecil.Rocks;

namespace Headband.Budget;

/// <summary>
/// Rewrites an assembly so that each straight run of instructions first charges its cost to the <see cref="Meter"/>.
/// </summary>
internal static class Instrumenter
{
    /// <param name="module">Changed in place.</param>
    /// <param name="register">Takes a method's assembly, type and name, and gives the number of its counter.</param>
    public static byte[] Instrument(ModuleDefinition module, Func<string, string, string, int> register)
    {
        MethodReference charge = module.ImportReference(typeof(Meter).GetMethod(nameof(Meter.Charge)));
        foreach (MethodDefinition method in module.GetTypes().SelectMany(type => type.Methods).Where(method => method.HasBody))
        {
            int counter = register(module.Assembly.Name.Name, method.DeclaringType.Name, method.Name);
            method.Body.SimplifyMacros();
            foreach ((Instruction first, Cost cost) in Rounded(Runs(method.Body)))
                InsertCharge(method.Body, first, charge, counter, cost);
            ChargeEntry(method.Body, charge, counter);
        }

        using MemoryStream image = new();
        module.Write(image);
        return image.ToArray();
    }

    // A run also ends at a call, so that a port sees the count up to that moment and an exception skips what follows.
    private static List<(Instruction First, Cost Cost)> Runs(MethodBody body)
    {
        HashSet<Instruction> targets = [.. body.Instructions.SelectMany(Targets)];
        List<(Instruction First, Cost Cost)> runs = [];
        foreach (Instruction instruction in body.Instructions)
        {
            if (instruction.Previous?.OpCode.FlowControl is not (FlowControl.Next or FlowControl.Meta)
                || targets.Contains(instruction)
                || body.ExceptionHandlers.Any(handler => handler.TryStart == instruction))
            {
                runs.Add((instruction, default));
            }

            runs[^1] = (runs[^1].First, runs[^1].Cost + CostModel.Of(instruction));
        }

        return runs;
    }

    // The meter counts whole operations. Each run hands its remainder to the next, so a loop is off by less than one a pass.
    private static IEnumerable<(Instruction First, Cost Cost)> Rounded(List<(Instruction First, Cost Cost)> runs)
    {
        decimal remainder = 0;
        foreach ((Instruction first, Cost cost) in runs)
        {
            decimal whole = Math.Round(cost.Operations + remainder);
            remainder += cost.Operations - whole;
            yield return (first, cost with { Operations = whole });
        }
    }

    private static Instruction[] Targets(Instruction instruction) => instruction.Operand switch
    {
        Instruction target => [target],
        Instruction[] targets => targets,
        _ => [],
    };

    // The run's first instruction becomes the charge's first, so branches and handlers need no retargeting.
    private static void InsertCharge(MethodBody body, Instruction first, MethodReference charge, int counter, Cost cost)
    {
        Instruction moved = Instruction.Create(OpCodes.Nop);
        (moved.OpCode, moved.Operand) = (first.OpCode, first.Operand);
        Instruction[] call = ChargeCall(charge, counter, cost);
        (first.OpCode, first.Operand) = (call[0].OpCode, call[0].Operand);
        int index = body.Instructions.IndexOf(first);
        foreach (Instruction instruction in call.Skip(1).Append(moved))
            body.Instructions.Insert(++index, instruction);
    }

    // Apart from the first run, which a loop may return to.
    private static void ChargeEntry(MethodBody body, MethodReference charge, int counter)
    {
        Cost cost = CostModel.OfEntry(body);
        if (cost == default)
            return;
        int index = 0;
        foreach (Instruction instruction in ChargeCall(charge, counter, cost))
            body.Instructions.Insert(index++, instruction);
    }

    private static Instruction[] ChargeCall(MethodReference charge, int counter, Cost cost) =>
    [
        Instruction.Create(OpCodes.Ldc_I4, counter),
        Instruction.Create(OpCodes.Ldc_I4, (int)Math.Round(cost.Operations)),
        Instruction.Create(OpCodes.Ldc_I4, cost.Allocations),
        Instruction.Create(OpCodes.Call, charge),
    ];
}
