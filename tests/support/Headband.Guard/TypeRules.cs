using Headband.Budget;
using Mono.Cecil;

namespace Headband.Guard;

/// <summary>The rules that a type breaks wherever it is used.</summary>
internal static class TypeRules
{
    public static IEnumerable<(Rule, string)> Check(TypeReference type, GuardOptions options)
    {
        for (TypeReference? part = type; part is not null; part = (part as TypeSpecification)?.ElementType)
        {
            if (Broken(part, options) is Rule rule)
            {
                yield return (rule, $"uses {type.FullName}");
                yield break;
            }
        }
    }

    public static bool IsUnsigned(TypeReference? type) =>
        type?.FullName is "System.UInt32" or "System.UInt64" or "System.UIntPtr";

    public static bool IsLibrary(TypeReference type) => type.Scope?.Name == PortableAssembly.CoreLibrary;

    private static Rule? Broken(TypeReference type, GuardOptions options) => type switch
    {
        GenericInstanceType or GenericParameter => Rule.Generics,
        ArrayType { IsVector: false } => Rule.MultiDimensionalArray,
        PointerType or PinnedType or FunctionPointerType => Rule.Pointers,
        TypeSpecification => null,
        { FullName: "System.Single" or "System.Double" } when options.IntegersOnly => Rule.FloatingPoint,
        _ when options.Adapter => null,
        _ when IsUnsigned(type) => Rule.UnsignedValue,
        // Here, the name mscorlib resolves to .NET's own.
        _ when IsLibrary(type) && type.Resolve() is null => Rule.DeviceOnly,
        _ => null,
    };
}
