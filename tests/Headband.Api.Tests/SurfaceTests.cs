using Mono.Cecil;

namespace Headband.Api.Tests;

/// <summary>Each test edits the client's assembly in memory, and asks whether that would have been noticed.</summary>
public sealed class SurfaceTests : IDisposable
{
    private const MethodAttributes Abstract = MethodAttributes.Abstract | MethodAttributes.Virtual;

    private readonly ModuleDefinition _module = Product.Read("Headband.Client");
    private readonly Surface _released;

    public SurfaceTests() => _released = Surface.Parse(Surface.Of(_module).Lines());

    public void Dispose() => _module.Dispose();

    [Fact]
    public void Additions_and_changes_to_what_is_internal_break_nothing()
    {
        AddMethod("HeadbandClient", MethodAttributes.Public);
        Type("StreamInfo").Interfaces.Add(new InterfaceImplementation(Type("IHeadbandTransport")));
        _module.Types.Add(new TypeDefinition("Headband.Client", "New", TypeAttributes.Public, _module.TypeSystem.Object));
        _module.Types.Remove(Type("Link"));
        Assert.Empty(Breaks());
    }

    [Fact]
    public void A_hidden_type_is_a_break()
    {
        Type("Gap").IsNotPublic = true;
        Assert.Equal(["[Headband.Client] Headband.Client.Gap is gone"], Breaks());
    }

    [Fact]
    public void A_hidden_protected_member_is_a_break()
    {
        Method("StreamEvent", "PrintMembers").IsPrivate = true;
        AssertBreak("lost: protected virtual Boolean PrintMembers");
    }

    [Fact]
    public void Another_constant_value_is_a_break()
    {
        FieldDefinition field = new("Limit", FieldAttributes.Public | FieldAttributes.Literal, _module.TypeSystem.Int32);
        Type("StreamInfo").Fields.Add(field);
        field.Constant = 1;
        Surface before = Surface.Of(_module);
        field.Constant = 2;
        Assert.EndsWith("const Int32 Limit = 1", Assert.Single(before.BreaksIn(Surface.Of(_module))), StringComparison.Ordinal);
    }

    [Fact]
    public void Another_base_type_is_a_break()
    {
        Type("RefusedException").BaseType = _module.TypeSystem.Object;
        AssertBreak("lost: sealed class : IOException");
    }

    [Fact]
    public void A_method_made_static_is_a_break()
    {
        Method("HeadbandClient", "IndexAt").IsStatic = true;
        AssertBreak("lost: Int64 IndexAt");
    }

    [Fact]
    public void Another_parameter_name_is_a_break()
    {
        Method("HeadbandClient", "IndexAt").Parameters[0].Name = "when";
        AssertBreak("lost: Int64 IndexAt(DateTimeOffset time)");
    }

    [Fact]
    public void Another_default_is_a_break()
    {
        Method("HeadbandClient", "InjectAsync").Parameters[1].Constant = 1;
        AssertBreak("Int32 skipFrames = 0");
    }

    [Theory]
    [InlineData("IHeadbandTransport", MethodAttributes.Public | Abstract)]
    [InlineData("IHeadbandTransport", MethodAttributes.Public | MethodAttributes.Virtual)]
    [InlineData("StreamEvent", MethodAttributes.Family | Abstract)]
    [InlineData("StreamEvent", MethodAttributes.Assembly | Abstract)]
    public void More_to_implement_is_a_break(string type, MethodAttributes attributes)
    {
        AddMethod(type, attributes);
        AssertBreak($"{type} gained: demands");
    }

    [Fact]
    public void Another_base_of_an_interface_is_a_break()
    {
        Type("IHeadbandTransport").Interfaces.Add(new InterfaceImplementation(_module.ImportReference(typeof(IDisposable))));
        AssertBreak("gained: demands implements IDisposable");
    }

    private TypeDefinition Type(string name) => _module.GetType("Headband.Client", name);

    private MethodDefinition Method(string type, string name) => Type(type).Methods.Single(method => method.Name == name);

    private void AddMethod(string type, MethodAttributes attributes) =>
        Type(type).Methods.Add(new MethodDefinition("Added", attributes, _module.TypeSystem.Void));

    private IEnumerable<string> Breaks() => _released.BreaksIn(Surface.Of(_module));

    private void AssertBreak(string expected) => Assert.Contains(expected, Assert.Single(Breaks()), StringComparison.Ordinal);
}
