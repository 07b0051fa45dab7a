using System.Collections;
using System.Reflection;
using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Frame.Shapes;

namespace Hicr.Actors.Tests;

/// <summary>
/// Spells out values with the bits of every double, since records compare arrays by reference and 0 equals -0.
/// </summary>
internal static class Bits
{
    public static string Describe(object? value) =>
        value switch
        {
            null => "null",
            double number => $"{BitConverter.DoubleToInt64Bits(number):x16}",
            string or Enum or int or long or bool or ShapeTerm => $"{value}",
            Cohort cohort => cohort.Hash,
            Google.Protobuf.IMessage message => $"{message.Descriptor.Name}{message}",
            IEnumerable items => $"[{string.Join(' ', items.Cast<object>().Select(Describe))}]",
            _ => DescribeProperties(value),
        };

    public static IEnumerable<string> OfEach(IReadOnlyDictionary<string, ItemResult> results) =>
        results.Values.Select(Describe).Order();

    private static string DescribeProperties(object record)
    {
        var type = record.GetType();
        var properties = type.GetProperties(BindingFlags.Public | BindingFlags.Instance);
        var values = properties.Select(property => Describe(property.GetValue(record)));
        return $"{type.Name}({string.Join(' ', values)})";
    }
}
