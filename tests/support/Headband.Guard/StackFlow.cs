using System.Collections.Immutable;
using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Headband.Guard;

/// <summary>Which instructions feed which, over every path through a method. The body must be in its long form.</summary>
internal sealed class StackFlow
{
    // Operands are numbered from the deepest: 0 is the left side, or the first argument.
    private readonly HashSet<(Instruction Source, Instruction User, int Operand)> _edges = [];

    public StackFlow(MethodDefinition method)
    {
        Method = method;
        Stack<(Instruction, ImmutableList<Instruction>)> paths = new([(method.Body.Instructions[0], [])]);
        foreach (ExceptionHandler handler in method.Body.ExceptionHandlers)
        {
            bool getsException = handler.HandlerType is ExceptionHandlerType.Catch or ExceptionHandlerType.Filter;
            foreach (Instruction start in new[] { handler.HandlerStart, handler.FilterStart }.OfType<Instruction>())
                paths.Push((start, getsException ? [Instruction.Create(OpCodes.Nop)] : []));
        }

        // A path is worth following for as long as it brings some value to some place for the first time.
        HashSet<(Instruction At, int Depth, Instruction? Source)> seen = [];
        while (paths.TryPop(out (Instruction At, ImmutableList<Instruction> Stack) path))
        {
            bool isNew = seen.Add((path.At, -1, null));
            for (int depth = 0; depth < path.Stack.Count; depth++)
                isNew |= seen.Add((path.At, depth, path.Stack[depth]));
            if (!isNew)
                continue;
            ImmutableList<Instruction> after = Execute(path.At, path.Stack);
            foreach (Instruction next in Successors(path.At))
                paths.Push((next, after));
        }
    }

    public MethodDefinition Method { get; }

    public IEnumerable<Instruction> Sources(Instruction user, int operand) =>
        _edges.Where(edge => edge.User == user && edge.Operand == operand).Select(edge => edge.Source);

    public IEnumerable<(Instruction User, int Operand)> Uses(Instruction source) =>
        _edges.Where(edge => edge.Source == source).Select(edge => (edge.User, edge.Operand));

    /// <summary>The declared type of what an instruction pushes, or null where none is declared.</summary>
    public TypeReference? TypeOf(Instruction source) => source.OpCode.Code switch
    {
        Code.Ldloc => ((VariableDefinition)source.Operand).VariableType,
        Code.Ldarg => ((ParameterDefinition)source.Operand).ParameterType,
        Code.Ldfld or Code.Ldsfld => ((FieldReference)source.Operand).FieldType,
        Code.Call or Code.Callvirt => ((MethodReference)source.Operand).ReturnType,
        Code.Newarr => new ArrayType((TypeReference)source.Operand),
        Code.Castclass or Code.Isinst or Code.Unbox_Any => (TypeReference)source.Operand,
        Code.Ldelem_Ref or Code.Ldind_Ref or Code.Ldelem_I8 or Code.Ldind_I8 => ElementTypeAt(source),
        _ => null,
    };

    /// <summary>What the array or the reference in an instruction's first operand holds.</summary>
    public TypeReference? ElementTypeAt(Instruction user) =>
        (Sources(user, 0).Select(TypeOf).FirstOrDefault() as TypeSpecification)?.ElementType;

    private static IEnumerable<Instruction> Successors(Instruction instruction)
    {
        Instruction[] targets = instruction.Operand as Instruction[] ?? (instruction.Operand is Instruction one ? [one] : []);
        return instruction.OpCode.FlowControl is FlowControl.Branch or FlowControl.Return or FlowControl.Throw
            ? targets
            : targets.Append(instruction.Next);
    }

    private static bool Pushes(Instruction instruction) => instruction.OpCode.StackBehaviourPush switch
    {
        StackBehaviour.Push0 => false,
        StackBehaviour.Varpush => !IsVoid(((IMethodSignature)instruction.Operand).ReturnType),
        _ => true,
    };

    private static bool IsVoid(TypeReference type) =>
        type is IModifierType modified ? IsVoid(modified.ElementType) : type.MetadataType == MetadataType.Void;

    private static int Pops(Instruction instruction, int depth) => instruction.OpCode.StackBehaviourPop switch
    {
        StackBehaviour.Pop0 => 0,
        StackBehaviour.Varpop when instruction.Operand is IMethodSignature callee => callee.Parameters.Count
            + (callee.HasThis && instruction.OpCode.Code != Code.Newobj ? 1 : 0)
            + (instruction.OpCode.Code == Code.Calli ? 1 : 0),
        StackBehaviour.Varpop or StackBehaviour.PopAll => depth,
        // The other names list what is popped, as in Popref_popi_popi.
        StackBehaviour popped => popped.ToString().Split('_').Length,
    };

    private ImmutableList<Instruction> Execute(Instruction instruction, ImmutableList<Instruction> stack)
    {
        if (instruction.OpCode.Code == Code.Dup)
            return stack.Add(stack[^1]);
        int pops = Pops(instruction, stack.Count);
        for (int operand = 0; operand < pops; operand++)
            _edges.Add((stack[stack.Count - pops + operand], instruction, operand));
        stack = stack.RemoveRange(stack.Count - pops, pops);
        return Pushes(instruction) ? stack.Add(instruction) : stack;
    }
}
