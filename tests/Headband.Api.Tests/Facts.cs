using System.Globalization;
using System.Text.RegularExpressions;
using Mono.Cecil;

namespace Headband.Api.Tests;

/// <summary>
/// What a program may rely on in a type, one line each. Most facts are offers, which a later version may add to. Some are demands
/// on whoever implements or constructs the type. Properties and events are held by their accessors.
/// </summary>
internal static partial class Facts
{
    private const string Demand = "demands ";

    public static bool IsDemand(string fact) => fact.StartsWith(Demand, StringComparison.Ordinal);

    public static bool IsVisible(TypeDefinition type) => type.IsPublic
        || ((type.IsNestedPublic || type.IsNestedFamily || type.IsNestedFamilyOrAssembly) && IsVisible(type.DeclaringType));

    public static IEnumerable<string> Of(TypeDefinition type)
    {
        IEnumerable<string> members =
        [
            .. type.Interfaces.Select(other => $"{When(type.IsInterface, Demand)}implements {other.InterfaceType}"),
            .. type.Fields.Where(field => field.IsPublic || field.IsFamily || field.IsFamilyOrAssembly).Select(Field),
            .. type.Methods.Where(method => method.IsPublic || method.IsFamily || method.IsFamilyOrAssembly || method.IsAbstract)
                .Select(Method),
            .. type.Fields.Concat<IMemberDefinition>(type.Properties).Where(member => Has(member, "RequiredMemberAttribute"))
                .Select(member => $"{Demand}a value for {member.Name}"),
        ];
        return members.Select(Shorten).Order(StringComparer.Ordinal).Prepend(Shorten(Declaration(type)));
    }

    private static string Declaration(TypeDefinition type)
    {
        string kind = type switch
        {
            { IsInterface: true } => "interface",
            { IsEnum: true } => When(Has(type, "FlagsAttribute"), "flags ") + "enum",
            { IsValueType: true } => When(Has(type, "IsByRefLikeAttribute"), "ref ") + "struct",
            { IsAbstract: true, IsSealed: true } => "static class",
            _ => $"{When(type.IsAbstract, "abstract ")}{When(type.IsSealed, "sealed ")}class : {type.BaseType}",
        };
        return $"{Access(type.IsPublic || type.IsNestedPublic)}{kind}{Generics(type)}";
    }

    private static string Field(FieldDefinition field) =>
        Access(field.IsPublic)
        + (field.IsLiteral ? "const " : When(field.IsStatic, "static ") + When(field.IsInitOnly, "readonly "))
        + $"{field.FieldType}{TupleNames(field)} {field.Name}{Value(field)}";

    private static string Method(MethodDefinition method) =>
        When(method.IsAbstract || method.DeclaringType.IsInterface, Demand)
        + (method.IsAssembly || method.IsFamilyAndAssembly ? "internal " : Access(method.IsPublic))
        + When(method.IsStatic, "static ")
        + When(method is { IsVirtual: true, IsFinal: false, IsAbstract: false, DeclaringType.IsSealed: false }, "virtual ")
        + $"{method.ReturnType}{TupleNames(method.MethodReturnType)} {method.Name}{Generics(method)}"
        + $"({When(Has(method, "ExtensionAttribute"), "this ")}{string.Join(", ", method.Parameters.Select(Parameter))})";

    private static string Parameter(ParameterDefinition parameter) =>
        When(parameter.IsOut, "out ") + When(parameter.IsIn, "in ")
        + When(Has(parameter, "ParamArrayAttribute") || Has(parameter, "ParamCollectionAttribute"), "params ")
        + $"{parameter.ParameterType}{TupleNames(parameter)} {parameter.Name}{Value(parameter)}";

    private static string Generics(IGenericParameterProvider owner) =>
        When(owner.HasGenericParameters, $"<{string.Join(", ", owner.GenericParameters.Select(TypeParameter))}>");

    private static string TypeParameter(GenericParameter parameter) =>
        $"{parameter.Name}: {parameter.Attributes}" + string.Concat(parameter.Constraints.Select(c => $" & {c.ConstraintType}"));

    private static string TupleNames(ICustomAttributeProvider owner) =>
        Find(owner, "TupleElementNamesAttribute")?.ConstructorArguments[0].Value is CustomAttributeArgument[] names
            ? $"({string.Join(", ", names.Select(name => name.Value))})"
            : "";

    private static string Value(IConstantProvider owner) => When(owner.HasConstant, " = " + owner.Constant switch
    {
        null => "default",
        string text => $"\"{text.ReplaceLineEndings("\\n")}\"",
        object value => Convert.ToString(value, CultureInfo.InvariantCulture),
    });

    private static string Access(bool isPublic) => isPublic ? "" : "protected ";

    private static string When(bool condition, string text) => condition ? text : "";

    private static bool Has(ICustomAttributeProvider owner, string attribute) => Find(owner, attribute) is not null;

    private static CustomAttribute? Find(ICustomAttributeProvider owner, string attribute) =>
        owner.CustomAttributes.FirstOrDefault(candidate => candidate.AttributeType.Name == attribute);

    private static string Shorten(string fact) => FrameworkNamespace().Replace(fact, "");

    [GeneratedRegex(@"\bSystem\.(\w+\.)*")]
    private static partial Regex FrameworkNamespace();
}
