using System.Reflection;
using System.Runtime.CompilerServices;
using Headband.Client;
using Headband.Protocol;

namespace Headband.Api.Tests;

/// <summary>
/// A program built on a released package must keep working, so its public members may be added to but never changed.
/// </summary>
public class ClientApiTests
{
    [Fact]
    public void Every_member_of_version_1_is_still_there()
    {
        string[] released = File.ReadAllLines(Repository.PathOf("tests/vectors/client-api-v1.txt"));

        Assert.NotEmpty(released);
        Assert.Empty(released.Except(Members(typeof(HeadbandClient).Assembly)).Except(Members(typeof(Packet).Assembly)));
    }

    // A property is held by its accessors, and what the compiler adds to a record by the record's own members.
    private static IEnumerable<string> Members(Assembly assembly) =>
        from type in assembly.GetExportedTypes()
        from member in type.GetMembers()
        where member.DeclaringType == type && member is not PropertyInfo
        where member is MethodInfo { Name: ['g' or 's', 'e', 't', '_', ..] }
            || !member.IsDefined(typeof(CompilerGeneratedAttribute))
        let value = member is FieldInfo { IsLiteral: true } field ? $" = {field.GetRawConstantValue()}" : ""
        select $"{type.Name}: {member}{value}".Replace("System.", "", StringComparison.Ordinal);
}
