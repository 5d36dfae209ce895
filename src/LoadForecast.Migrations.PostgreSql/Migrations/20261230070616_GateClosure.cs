using System;
using Microsoft.EntityFrameworkCore.Migrations;

#nullable disable

namespace LoadForecast.Migrations.PostgreSql.Migrations
{
    /// <inheritdoc />
    public partial class GateClosure : Migration
    {
        /// <inheritdoc />
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.AddColumn<string>(
                name: "Channel",
                table: "Runs",
                type: "character varying(20)",
                maxLength: 20,
                nullable: false,
                defaultValue: "Import");

            migrationBuilder.AddColumn<TimeOnly>(
                name: "IssueTime",
                table: "Runs",
                type: "time without time zone",
                nullable: true);

            migrationBuilder.AddColumn<string>(
                name: "RanksOn",
                table: "Runs",
                type: "character varying(20)",
                maxLength: 20,
                nullable: false,
                defaultValue: "Meters");

            migrationBuilder.AddColumn<string>(
                name: "TargetWeather",
                table: "Runs",
                type: "character varying(20)",
                maxLength: 20,
                nullable: false,
                defaultValue: "Recorded");

            migrationBuilder.AddColumn<TimeOnly>(
                name: "GateClosure",
                table: "Portfolios",
                type: "time without time zone",
                nullable: true);

            migrationBuilder.AddColumn<bool>(
                name: "IsChannelChosen",
                table: "Portfolios",
                type: "boolean",
                nullable: false,
                defaultValue: false);

            migrationBuilder.AddColumn<DateTime>(
                name: "UploadedUntil",
                table: "DataVersions",
                type: "timestamp with time zone",
                nullable: true);

            // A run's channel was only known from its data version.
            migrationBuilder.Sql(
                """
                UPDATE "Runs" SET "Channel" = 'Net' WHERE EXISTS (
                    SELECT 1 FROM "DataVersions" v
                    WHERE v."PortfolioId" = "Runs"."PortfolioId" AND v."Number" = "Runs"."DataVersion" AND v."Channel" = 'Net');
                """);
        }

        /// <inheritdoc />
        protected override void Down(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.DropColumn(
                name: "Channel",
                table: "Runs");

            migrationBuilder.DropColumn(
                name: "IssueTime",
                table: "Runs");

            migrationBuilder.DropColumn(
                name: "RanksOn",
                table: "Runs");

            migrationBuilder.DropColumn(
                name: "TargetWeather",
                table: "Runs");

            migrationBuilder.DropColumn(
                name: "GateClosure",
                table: "Portfolios");

            migrationBuilder.DropColumn(
                name: "IsChannelChosen",
                table: "Portfolios");

            migrationBuilder.DropColumn(
                name: "UploadedUntil",
                table: "DataVersions");
        }
    }
}
