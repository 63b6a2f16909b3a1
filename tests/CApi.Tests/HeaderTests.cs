using System.Reflection;
using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.RegularExpressions;
using VarSel.CApi;

namespace VarSel.Tests;

/// <summary>Holds varsel.h and the C# behind it to each other. These need no native build.</summary>
public sealed partial class HeaderTests
{
    private static readonly Type[] Types = typeof(Status).Assembly.GetTypes();

    private static readonly string Header = Comment().Replace(
        File.ReadAllText(Path.Combine(Prerequisites.Repository, "src", "CApi", "include", "varsel.h")), "");

    [Fact]
    public void The_header_declares_exactly_the_exported_functions()
    {
        IEnumerable<string> declared =
            from function in Function().Matches(Header)
            let parameters = function.Groups[2].Value.Split(',').Where(parameter => parameter != "void")
            select $"{function.Groups[1]}({string.Join(", ", parameters.Select(Kind))})";
        IEnumerable<string> exported =
            from method in Types.SelectMany(type => type.GetMethods())
            let name = method.GetCustomAttribute<UnmanagedCallersOnlyAttribute>()?.EntryPoint
            where name is not null
            select $"{name}({string.Join(", ", method.GetParameters().Select(each => Kind(each.ParameterType)))})";

        Assert.Equal(declared.Order(), exported.Order());
    }

    [Fact]
    public void Each_struct_has_the_headers_fields_in_its_order()
    {
        Assert.NotEmpty(Struct().Matches(Header));
        Assert.All(Struct().Matches(Header), declaration =>
        {
            Type type = Types.Single(type => Snake(type.Name) == $"c_{declaration.Groups[1]}");

            Assert.Equal(
                from field in declaration.Groups[2].Value.Split(';')[..^1]
                select (Kind(field), field.Split(' ', '*')[^1]),
                from field in type.GetFields(BindingFlags.Public | BindingFlags.Instance)
                select (Kind(field.FieldType), Snake(field.Name)));
        });
    }

    [Fact]
    public void The_statuses_have_the_headers_numbers() =>
        Assert.All(Enum.GetValues<Status>(), status => Assert.Matches(
            $@"VARSEL_{Snake($"{status}").ToUpperInvariant()} = {(int)status}\b", Header));

    private static string Snake(string name) => JsonNamingPolicy.SnakeCaseLower.ConvertName(name);

    private static string Kind(string declaration) =>
        declaration.Contains('*') ? "pointer" : declaration.Trim().Split(' ')[0];

    private static string Kind(Type type) =>
        type.IsPointer || type == typeof(nint) ? "pointer"
        : type == typeof(long) ? "int64_t"
        : type.Name.ToLowerInvariant();

    [GeneratedRegex(@"/\*.*?\*/", RegexOptions.Singleline)]
    private static partial Regex Comment();

    [GeneratedRegex(@"(varsel_\w+)\(([^)]*)\);")]
    private static partial Regex Function();

    [GeneratedRegex(@"typedef struct varsel_(\w+) \{([^}]*)\}")]
    private static partial Regex Struct();
}
