using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Headband.Budget;

/// <summary>What an instruction costs on nanoCLR: plain IL operations, and objects taken from the heap.</summary>
internal readonly record struct Cost(decimal Operations, int Allocations = 0)
{
    public static Cost operator +(Cost a, Cost b) => new(a.Operations + b.Operations, a.Allocations + b.Allocations);
}

/// <summary>
/// What single instructions cost, from counts of nanoCLR's host instructions (docs/developing/budget.md). Length is ignored: a
/// copy of 1 KB really costs 5 more. The costs of any other library call, and of a throw, are assumed.
/// </summary>
internal static class CostModel
{
    /// <summary>What <c>while (Step())</c> costs around each pass.</summary>
    public const int LoopAroundCall = (int)(Reference + Call + Result + Plain);

    private const decimal Trivial = 0.5m;
    private const decimal Light = 0.9m;
    private const decimal Plain = 1.1m;
    private const decimal Reference = 1.5m;
    private const decimal Division = 1.6m;
    private const decimal Conversion = 2.1m;
    private const decimal Comparison = 2.3m;
    private const decimal ElementLoad = 2.3m;
    private const decimal ElementStore = 3.1m;
    private const decimal Field = 3.8m;
    private const decimal Call = 9.5m;
    private const decimal VirtualCall = 16.5m;
    private const decimal Result = 1.3m;
    private const decimal Local = 0.9m;
    private const decimal NativeCall = 21;
    private const decimal NewObject = 30;
    private const decimal NewArray = 16;
    private const decimal TypeCheck = 16;
    private const decimal LeaveOrEndFinally = 29;

    // A struct is a heap object on nanoCLR, and loading one by value clones it.
    private const decimal StructLoad = 28;

    // These vary too much to be measured once, and are set high.
    private const decimal OtherLibraryCall = 60;
    private const decimal Throw = 500;

    /// <summary>The cost of entering a method, beyond the call: each local is set up, a struct on the heap.</summary>
    public static Cost OfEntry(MethodBody body)
    {
        int structs = body.Variables.Count(local => IsStruct(local.VariableType));
        return new Cost(body.Variables.Count * Local + structs * NewObject, structs);
    }

    /// <summary>The cost of one instruction in its long form. A call to portable code excludes the callee's body.</summary>
    public static Cost Of(Instruction instruction) => instruction.OpCode.Code switch
    {
        Code.Ldloc or Code.Ldarg or Code.Ldfld or Code.Ldsfld or Code.Ldelem_Any or Code.Ldobj or Code.Unbox_Any
            when IsStruct(LoadedType(instruction)) => new(StructLoad, 1),
        Code.Ldloca or Code.Ldarga or Code.Ldflda or Code.Ldsflda or Code.Ldelema or Code.Stobj or Code.Initobj
            when IsStruct(LoadedType(instruction)) => new(StructLoad),
        Code.Call or Code.Callvirt => OfCall((MethodReference)instruction.Operand, instruction.OpCode.Code == Code.Callvirt),
        Code.Newobj => new(IsLibrary((MethodReference)instruction.Operand) ? OtherLibraryCall : NewObject, 1),
        Code.Newarr or Code.Box or Code.Ldstr or Code.Ldftn or Code.Ldvirtftn => new(NewArray, 1),
        Code.Throw or Code.Rethrow => new(Throw, 1),
        _ => new(Weight(instruction)),
    };

    private static decimal Weight(Instruction instruction) => instruction.OpCode.Code switch
    {
        Code.Ldc_I4 => (int)instruction.Operand is >= sbyte.MinValue and <= sbyte.MaxValue ? Trivial : Light,
        Code.And or Code.Or or Code.Xor or Code.Not or Code.Ldnull or Code.Pop => Trivial,
        Code.Shl or Code.Shr or Code.Shr_Un or Code.Neg or Code.Dup or Code.Ldlen or Code.Br => Light,
        Code.Ldloc or Code.Ldarg => LoadedType(instruction).IsValueType ? Plain : Reference,
        Code.Div or Code.Rem or Code.Ldc_I8 => Division,
        Code.Brtrue or Code.Brfalse or Code.Switch => Plain,
        Code.Castclass or Code.Isinst or Code.Unbox or Code.Unbox_Any or Code.Stelem_Ref => TypeCheck,
        Code.Leave or Code.Endfinally => LeaveOrEndFinally,
        _ when instruction.OpCode.FlowControl == FlowControl.Cond_Branch => Comparison,
        _ when instruction.OpCode.OperandType == OperandType.InlineField => Field,
        _ when NameStartsWith(instruction, "ceq", "cgt", "clt") => Comparison,
        _ when NameStartsWith(instruction, "ldelema", "ldind") => Reference,
        _ when NameStartsWith(instruction, "ldelem") => ElementLoad,
        _ when NameStartsWith(instruction, "stelem", "stind") => ElementStore,
        _ when NameStartsWith(instruction, "conv") => Conversion,
        _ => Plain,
    };

    private static Cost OfCall(MethodReference callee, bool mayBeVirtual)
    {
        if (IsLibrary(callee))
            return OfLibraryCall(callee);
        // A delegate's Invoke, which the runtime implements, is virtual in name only.
        bool isLookedUp = mayBeVirtual && callee.Resolve() is { IsVirtual: true, IsRuntime: false };
        return new((isLookedUp ? VirtualCall : Call) + (callee.ReturnType.MetadataType == MetadataType.Void ? 0 : Result));
    }

    private static Cost OfLibraryCall(MethodReference callee) => (callee.DeclaringType.Name, callee.Name) switch
    {
        // Part of the measured cost of `new`.
        ("Object", ".ctor") => new(0),
        // The short form is managed code that calls the long one.
        ("Array", "Copy") when callee.Parameters.Count == 3 => new(Call + 5 * Plain + NativeCall),
        ("Array", "Copy" or "Clear") or ("Monitor", "Enter" or "Exit") => new(NativeCall),
        ("BitConverter", "ToInt16" or "ToInt32" or "ToInt64") or ("Interlocked", "Increment") => new(NativeCall),
        _ => new(OtherLibraryCall, ReturnsObject(callee) ? 1 : 0),
    };

    private static bool ReturnsObject(MethodReference callee) =>
        !callee.ReturnType.IsPrimitive && callee.ReturnType.MetadataType != MetadataType.Void;

    private static bool IsLibrary(MemberReference member) => member.DeclaringType.Scope.Name == PortableAssembly.CoreLibrary;

    private static bool NameStartsWith(Instruction instruction, params string[] prefixes) =>
        prefixes.Any(prefix => instruction.OpCode.Name.StartsWith(prefix, StringComparison.Ordinal));

    private static TypeReference LoadedType(Instruction instruction) => instruction.Operand switch
    {
        VariableDefinition local => local.VariableType,
        // A struct's `this` is an address, but is given the struct's own type.
        ParameterDefinition { Index: < 0 } self => new ByReferenceType(self.ParameterType),
        ParameterDefinition parameter => parameter.ParameterType,
        FieldReference field => field.FieldType,
        _ => (TypeReference)instruction.Operand,
    };

    private static bool IsStruct(TypeReference type) =>
        type.IsValueType && !type.IsPrimitive
        && (type.Scope.Name == PortableAssembly.CoreLibrary || !type.Resolve().IsEnum);
}
