using Mono.Cecil;
using Mono.Cecil.Cil;
using Mono.Cecil.Rocks;

namespace Headband.Guard;

/// <summary>The rules that a method's signature and instructions can break.</summary>
internal static class MethodRules
{
    public static List<(Rule, string)> Check(MethodDefinition method, GuardOptions options)
    {
        List<(Rule, string)> broken = [.. Signature(method).SelectMany(type => TypeRules.Check(type, options))];
        if (method.HasGenericParameters)
            broken.Add((Rule.Generics, "is generic"));
        if (!method.HasBody)
            return broken;
        if (method.DeclaringType.IsInterface)
            broken.Add((Rule.DefaultInterfaceMethod, "has a body in an interface"));
        if (method is { IsConstructor: true, IsStatic: true })
            broken.AddRange(ForeignStatics(method, method.DeclaringType, []));

        method.Body.SimplifyMacros();
        StackFlow flow = new(method);
        broken.AddRange(method.Body.Variables.Select(local => local.VariableType)
            .Concat(method.Body.Instructions.SelectMany(OperandTypes))
            .SelectMany(type => TypeRules.Check(type, options)));
        foreach (Instruction instruction in method.Body.Instructions)
        {
            if (Broken(instruction, flow, options) is Rule rule)
                broken.Add((rule, $"{instruction.OpCode.Name} {instruction.Operand}".TrimEnd()));
        }

        return broken;
    }

    private static Rule? Broken(Instruction instruction, StackFlow flow, GuardOptions options) => instruction.OpCode.Code switch
    {
        Code.Localloc => Rule.StackAlloc,
        Code.Calli or Code.Cpblk or Code.Initblk or Code.Conv_U => Rule.Pointers,
        _ when instruction.OpCode.Name.Contains(".ovf", StringComparison.Ordinal) => Rule.CheckedArithmetic,
        _ when instruction.Operand is GenericInstanceMethod => Rule.Generics,
        _ when options.IntegersOnly && IsFloatingPoint(instruction.OpCode) => Rule.FloatingPoint,
        _ when UnsignedValues.Arises(instruction, flow)
            && !(options.Adapter && UnsignedValues.IsContained(instruction, flow)) => Rule.UnsignedValue,
        Code.Div_Un or Code.Rem_Un or Code.Conv_R_Un when !options.Adapter => Rule.UnsignedValue,
        Code.Box or Code.Constrained when PrintsEnum(instruction, flow) => Rule.EnumPrinting,
        Code.Call or Code.Callvirt when CopiesBetweenTypes(instruction, flow) => Rule.ArrayCopyBetweenTypes,
        _ when !options.Adapter && IsDeviceOnly(instruction.Operand as MethodReference) => Rule.DeviceOnly,
        _ => null,
    };

    private static IEnumerable<TypeReference> Signature(MethodReference method) =>
        method.Parameters.Select(parameter => parameter.ParameterType).Append(method.ReturnType);

    private static IEnumerable<TypeReference> OperandTypes(Instruction instruction) => instruction.Operand switch
    {
        TypeReference type => [type],
        FieldReference field => [field.DeclaringType, field.FieldType],
        MethodReference method => Signature(method).Append(method.DeclaringType),
        _ => [],
    };

    private static bool IsFloatingPoint(OpCode code) => code.Name.Split('.').Any(part => part is "r" or "r4" or "r8");

    private static bool IsDeviceOnly(MethodReference? callee) =>
        callee is { DeclaringType.IsArray: false } && TypeRules.IsLibrary(callee.DeclaringType) && callee.Resolve() is null;

    // Once boxed, an enum can be printed anywhere, so only uses that are known not to print it pass.
    private static bool PrintsEnum(Instruction instruction, StackFlow flow)
    {
        if (instruction.Operand is not TypeReference { IsValueType: true } type || type.Resolve()?.IsEnum != true)
            return false;
        IEnumerable<Instruction> users = instruction.OpCode.Code == Code.Constrained
            ? [instruction.Next]
            : flow.Uses(instruction).Select(use => use.User);
        return users.Any(user => user.Operand is not MethodReference { Name: "HasFlag" or "Equals" or "GetHashCode" });
    }

    // Arrays whose element type cannot be seen at the call count as different.
    private static bool CopiesBetweenTypes(Instruction call, StackFlow flow)
    {
        if (call.Operand is not MethodReference { DeclaringType.FullName: "System.Array", Name: "Copy" or "CopyTo" } copy)
            return false;
        int destination = copy.Parameters.Count == 5 ? 2 : 1;
        TypeReference?[] types =
        [
            .. flow.Sources(call, 0).Concat(flow.Sources(call, destination))
                .Where(source => source.OpCode.Code != Code.Ldnull).Select(flow.TypeOf),
        ];
        return types.Any(type => type is not ArrayType || type.FullName != types[0]?.FullName);
    }

    // Follows calls, because a constructor or a helper reads on the initialiser's behalf.
    private static IEnumerable<(Rule, string)> ForeignStatics(MethodDefinition method, TypeDefinition owner, HashSet<string> seen)
    {
        if (!method.HasBody || !seen.Add(method.FullName))
            return [];
        return method.Body.Instructions.SelectMany(instruction => instruction.Operand switch
        {
            MemberReference { DeclaringType: { } type } when TypeRules.IsLibrary(type) => [],
            FieldReference field when instruction.OpCode.Code is Code.Ldsfld or Code.Ldsflda
                && field.DeclaringType.FullName != owner.FullName =>
                [(Rule.StaticInitialiserOrder, $"reads {field.DeclaringType.Name}.{field.Name}")],
            MethodReference callee when instruction.OpCode.FlowControl == FlowControl.Call && callee.Resolve() is { } called =>
                ForeignStatics(called, owner, seen),
            _ => [],
        });
    }
}
