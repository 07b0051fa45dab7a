using Akka.Cluster;

namespace Hicr.Seed.Api;

/// <summary>How the API spells what it says of a member.</summary>
internal static class MemberText
{
    public static string Address(Member member) => $"{member.Address.Host}:{member.Address.Port}";

    public static string Roles(Member member) => string.Join(',', member.Roles);

    public static string Status(Member member) => Engine.Names.Spell(member.Status);
}
