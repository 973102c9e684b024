using Mono.Cecil;

namespace Headband.Api.Tests;

/// <summary>
/// What assemblies show to a program: for each visible type, its <see cref="Facts"/>. As text, a line names the assembly and the
/// type, and its facts follow, indented.
/// </summary>
internal sealed class Surface(ILookup<string, string> facts)
{
    private const string Indent = "  ";

    private readonly ILookup<string, string> _facts = facts;

    public static Surface Of(params IEnumerable<ModuleDefinition> modules) => new((
        from module in modules
        from type in module.GetTypes()
        where Facts.IsVisible(type)
        from fact in Facts.Of(type)
        select (Type: $"[{module.Assembly.Name.Name}] {type.FullName}", Fact: fact))
        .ToLookup(entry => entry.Type, entry => entry.Fact));

    public static Surface Parse(IEnumerable<string> lines)
    {
        List<(string Type, string Fact)> entries = [];
        string type = "";
        foreach (string line in lines)
        {
            if (line.StartsWith(Indent, StringComparison.Ordinal))
                entries.Add((type, line[Indent.Length..]));
            else
                type = line;
        }

        return new Surface(entries.ToLookup(entry => entry.Type, entry => entry.Fact));
    }

    public IEnumerable<string> Lines() => _facts
        .OrderBy(type => type.Key, StringComparer.Ordinal)
        .SelectMany(type => type.Select(fact => Indent + fact).Prepend(type.Key));

    /// <summary>What would break a program written against this surface: a fact that is gone, or a demand that is new.</summary>
    public IEnumerable<string> BreaksIn(Surface later) => _facts.SelectMany(type => later._facts.Contains(type.Key)
        ? type.Except(later._facts[type.Key]).Select(fact => $"{type.Key} lost: {fact}").Concat(
            later._facts[type.Key].Except(type).Where(Facts.IsDemand).Select(fact => $"{type.Key} gained: {fact}"))
        : [$"{type.Key} is gone"]);
}
