using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Headband.Guard;

/// <summary>
/// Follows a value that nanoCLR marks as unsigned, to see whether the mark reaches code that takes it for signed.
/// </summary>
internal static class UnsignedValues
{
    public static bool Arises(Instruction instruction, StackFlow flow) =>
        instruction.OpCode.Code is Code.Conv_U4 or Code.Conv_U8 or Code.Ldelem_U4 or Code.Ldind_U4
        || TypeRules.IsUnsigned(flow.TypeOf(instruction));

    public static bool IsContained(Instruction source, StackFlow flow) => IsContained(source, flow, []);

    private static bool IsContained(Instruction source, StackFlow flow, HashSet<Instruction> seen) =>
        !seen.Add(source) || flow.Uses(source).All(use => use.User.OpCode.Code switch
        {
            Code.Conv_I1 or Code.Conv_U1 or Code.Conv_I2 or Code.Conv_U2 or Code.Conv_I4 or Code.Conv_R_Un or Code.Pop => true,
            Code.Ceq or Code.Cgt or Code.Cgt_Un or Code.Clt or Code.Clt_Un => true,
            _ when use.User.OpCode.FlowControl == FlowControl.Cond_Branch => true,
            // The result has the type of the left operand.
            Code.And or Code.Or or Code.Xor or Code.Add or Code.Sub or Code.Mul or Code.Shl or Code.Shr_Un or Code.Div_Un
                or Code.Rem_Un or Code.Not or Code.Conv_U4 or Code.Conv_U8 =>
                use.Operand > 0 || IsContained(use.User, flow, seen),
            // An index or a length is used up.
            Code.Newarr => true,
            _ when use.Operand == 1 && use.User.OpCode.Name.Contains("elem", StringComparison.Ordinal) => true,
            // Still declared unsigned, so it is followed again wherever it is read.
            _ => TypeRules.IsUnsigned(Destination(use.User, use.Operand, flow)),
        });

    private static TypeReference? Destination(Instruction user, int operand, StackFlow flow) => user.Operand switch
    {
        VariableDefinition local => local.VariableType,
        ParameterDefinition parameter => parameter.ParameterType,
        FieldReference field => field.FieldType,
        MethodReference callee => callee.Parameters
            .ElementAtOrDefault(callee.HasThis && user.OpCode.Code != Code.Newobj ? operand - 1 : operand)?.ParameterType,
        TypeReference type => type,
        _ when user.OpCode.Code == Code.Ret => flow.Method.ReturnType,
        _ => flow.ElementTypeAt(user),
    };
}
