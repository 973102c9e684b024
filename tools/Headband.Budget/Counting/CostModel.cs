using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Headband.Budget;

/// <summary>What an instruction costs on nanoCLR: plain IL operations, and objects taken from the heap.</summary>
internal readonly record struct Cost(int Operations, int Allocations = 0)
{
    public static Cost operator +(Cost a, Cost b) => new(a.Operations + b.Operations, a.Allocations + b.Allocations);
}

/// <summary>
/// Weights for single instructions, chosen so that whole statements cost what was measured on nanoCLR (docs/developing/budget.md).
/// Where a measurement can be read in two ways, the dearer reading is taken.
/// </summary>
internal static class CostModel
{
    /// <summary>What <c>while (Step())</c> costs around each pass.</summary>
    public const int LoopAroundCall = Plain + InstanceCall + Plain;

    private const int Plain = 1;
    private const int Conversion = 2;
    private const int Element = 2;
    private const int Field = 3;
    private const int Getter = 11;
    private const int StaticCall = 13;
    private const int InstanceCall = 14;
    private const int VirtualCall = 19;
    private const int NativeCall = 20;
    private const int NewObject = 14;
    private const int NewArray = 16;
    private const int Leave = 20;
    private const int EndFinally = 21;

    // A struct is a heap object on nanoCLR, and loading one by value clones it.
    private const int StructLoad = 28;

    // Nothing was measured for these; each is set well above its nearest measured relative.
    private const int Switch = 3;
    private const int TypeCheck = 20;
    private const int OtherLibraryCall = 60;
    private const int Throw = 500;

    /// <summary>The cost of entering a method, beyond the call: each struct local is made on the heap.</summary>
    public static Cost OfEntry(MethodBody body)
    {
        int structs = body.Variables.Count(local => IsStruct(local.VariableType));
        return new Cost(structs * NewObject, structs);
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
        Code.Castclass or Code.Isinst or Code.Unbox or Code.Unbox_Any => new(TypeCheck),
        Code.Throw or Code.Rethrow => new(Throw, 1),
        Code.Leave => new(Leave),
        Code.Endfinally => new(EndFinally),
        Code.Switch => new(Switch),
        _ when instruction.OpCode.OperandType == OperandType.InlineField => new(Field),
        _ when NameStartsWith(instruction, "ldelem", "stelem", "ldind", "stind") => new(Element),
        _ when NameStartsWith(instruction, "conv") => new(Conversion),
        _ => new(Plain),
    };

    private static Cost OfCall(MethodReference callee, bool mayBeVirtual)
    {
        if (IsLibrary(callee))
            return OfLibraryCall(callee);
        if (!callee.HasThis)
            return new(StaticCall);
        MethodDefinition method = callee.Resolve();
        return new(mayBeVirtual && method.IsVirtual ? VirtualCall : method.IsGetter ? Getter : InstanceCall);
    }

    private static Cost OfLibraryCall(MethodReference callee) => (callee.DeclaringType.Name, callee.Name) switch
    {
        // Part of the measured cost of `new`.
        ("Object", ".ctor") => new(0),
        ("Array", "Copy" or "Clear") or ("Monitor", "Enter" or "Exit") => new(NativeCall),
        // Not measured, but native, and they do less than Array.Copy.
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
