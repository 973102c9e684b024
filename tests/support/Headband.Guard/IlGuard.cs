using Headband.Budget;
using Mono.Cecil;

namespace Headband.Guard;

/// <summary>Reads an assembly's IL and finds whatever breaks a <see cref="Rule"/>.</summary>
public static class IlGuard
{
    private const int MaxStaticMethods = byte.MaxValue;
    private const int MaxBytecodeBytes = ushort.MaxValue;

    /// <param name="path">The assemblies that it refers to, but for CoreLibrary, must lie beside it.</param>
    /// <param name="options">What this assembly is allowed.</param>
    public static IReadOnlyList<Finding> Check(string path, GuardOptions options)
    {
        using ModuleDefinition module = PortableAssembly.Read(path);
        IEnumerable<Finding> inTypes = module.GetTypes().SelectMany(type => CheckType(type, options));
        return [.. CheckAssembly(module, options).Concat(inTypes).Distinct()];
    }

    private static IEnumerable<Finding> CheckAssembly(ModuleDefinition module, GuardOptions options)
    {
        foreach (AssemblyNameReference reference in module.AssemblyReferences)
        {
            if (!PortableAssembly.IsCoreLibrary(reference) && !options.References.Contains(reference.Name))
                yield return new(Rule.ForeignReference, module.Name, $"refers to {reference.Name} {reference.Version}");
        }

        int bytes = module.GetTypes().SelectMany(type => type.Methods).Sum(method => method.Body?.CodeSize ?? 0);
        if (bytes > MaxBytecodeBytes)
            yield return new(Rule.TooMuchBytecode, module.Name, $"has {bytes} bytes of IL");
    }

    private static List<Finding> CheckType(TypeDefinition type, GuardOptions options)
    {
        List<Finding> findings = [];
        void Add(string where, IEnumerable<(Rule Rule, string What)> broken) =>
            findings.AddRange(broken.Select(each => new Finding(each.Rule, where, each.What)));

        Add(type.FullName, CheckDeclaration(type, options));
        foreach (FieldDefinition field in type.Fields.Where(field => !field.IsLiteral))
            Add($"{type.FullName}.{field.Name}", TypeRules.Check(field.FieldType, options));
        foreach (MethodDefinition method in type.Methods)
            Add($"{type.FullName}.{method.Name}", MethodRules.Check(method, options));
        return findings;
    }

    private static IEnumerable<(Rule, string)> CheckDeclaration(TypeDefinition type, GuardOptions options)
    {
        if (type.HasGenericParameters)
            yield return (Rule.Generics, "is generic");
        int statics = type.Methods.Count(method => method.IsStatic);
        if (statics > MaxStaticMethods)
            yield return (Rule.TooManyStaticMethods, $"has {statics} static methods");
        IEnumerable<TypeReference> parents = type.Interfaces.Select(each => each.InterfaceType).Append(type.BaseType);
        foreach ((Rule, string) broken in parents.OfType<TypeReference>().SelectMany(parent => TypeRules.Check(parent, options)))
            yield return broken;
    }
}
