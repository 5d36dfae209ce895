using System;
using Microsoft.EntityFrameworkCore.Migrations;

#nullable disable

namespace LoadForecast.Migrations.PostgreSql.Migrations
{
    /// <inheritdoc />
    public partial class DailyData : Migration
    {
        /// <inheritdoc />
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.AddColumn<double>(
                name: "ExportChangeKwh",
                table: "Uploads",
                type: "double precision",
                nullable: true);

            migrationBuilder.AddColumn<double>(
                name: "ExportKwh",
                table: "Uploads",
                type: "double precision",
                nullable: true);

            migrationBuilder.AddColumn<bool>(
                name: "HasRegisterReads",
                table: "Uploads",
                type: "boolean",
                nullable: false,
                defaultValue: false);

            migrationBuilder.AddColumn<double>(
                name: "ImportChangeKwh",
                table: "Uploads",
                type: "double precision",
                nullable: true);

            migrationBuilder.AddColumn<double>(
                name: "ImportKwh",
                table: "Uploads",
                type: "double precision",
                nullable: true);

            migrationBuilder.AddColumn<int>(
                name: "IntervalMinutes",
                table: "Uploads",
                type: "integer",
                nullable: true);

            migrationBuilder.AddColumn<bool>(
                name: "IsReplayed",
                table: "Uploads",
                type: "boolean",
                nullable: false,
                defaultValue: false);

            migrationBuilder.AddColumn<string>(
                name: "Layout",
                table: "Uploads",
                type: "character varying(64)",
                maxLength: 64,
                nullable: true,
                collation: "C");

            migrationBuilder.AddColumn<DateTime>(
                name: "RewrittenAt",
                table: "Uploads",
                type: "timestamp with time zone",
                nullable: true);

            migrationBuilder.AddColumn<double>(
                name: "TotalKwh",
                table: "PortfolioSummaries",
                type: "double precision",
                nullable: true);

            migrationBuilder.AddColumn<double>(
                name: "TotalKwh",
                table: "MeterSummaries",
                type: "double precision",
                nullable: true);

            migrationBuilder.AddColumn<DateTime>(
                name: "FilesClearedAt",
                table: "Erasures",
                type: "timestamp with time zone",
                nullable: true);

            migrationBuilder.AddColumn<DateTime>(
                name: "WaitingSince",
                table: "Deployments",
                type: "timestamp with time zone",
                nullable: true);

            migrationBuilder.CreateTable(
                name: "Rulings",
                columns: table => new
                {
                    Id = table.Column<Guid>(type: "uuid", nullable: false),
                    PortfolioId = table.Column<Guid>(type: "uuid", nullable: false),
                    Kind = table.Column<string>(type: "character varying(20)", maxLength: 20, nullable: false),
                    FirstDay = table.Column<DateOnly>(type: "date", nullable: false),
                    LastDay = table.Column<DateOnly>(type: "date", nullable: false),
                    Note = table.Column<string>(type: "character varying(200)", maxLength: 200, nullable: false, collation: "C"),
                    Acceptances = table.Column<byte[]>(type: "bytea", nullable: true),
                    FromVersion = table.Column<int>(type: "integer", nullable: false),
                    WithdrawnBy = table.Column<int>(type: "integer", nullable: true),
                    CreatedBy = table.Column<string>(type: "character varying(256)", maxLength: 256, nullable: false, collation: "C"),
                    CreatedAt = table.Column<DateTime>(type: "timestamp with time zone", nullable: false),
                    TenantId = table.Column<Guid>(type: "uuid", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_Rulings", x => x.Id);
                    table.ForeignKey(
                        name: "FK_Rulings_Portfolios_PortfolioId",
                        column: x => x.PortfolioId,
                        principalTable: "Portfolios",
                        principalColumn: "Id",
                        onDelete: ReferentialAction.Cascade);
                    table.ForeignKey(
                        name: "FK_Rulings_Tenants_TenantId",
                        column: x => x.TenantId,
                        principalTable: "Tenants",
                        principalColumn: "Id",
                        onDelete: ReferentialAction.Restrict);
                });

            migrationBuilder.CreateTable(
                name: "SuspectReports",
                columns: table => new
                {
                    Id = table.Column<Guid>(type: "uuid", nullable: false),
                    SummaryId = table.Column<Guid>(type: "uuid", nullable: false),
                    Signs = table.Column<byte[]>(type: "bytea", nullable: false),
                    Incidents = table.Column<byte[]>(type: "bytea", nullable: false),
                    TenantId = table.Column<Guid>(type: "uuid", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_SuspectReports", x => x.Id);
                    table.ForeignKey(
                        name: "FK_SuspectReports_PortfolioSummaries_SummaryId",
                        column: x => x.SummaryId,
                        principalTable: "PortfolioSummaries",
                        principalColumn: "Id",
                        onDelete: ReferentialAction.Cascade);
                    table.ForeignKey(
                        name: "FK_SuspectReports_Tenants_TenantId",
                        column: x => x.TenantId,
                        principalTable: "Tenants",
                        principalColumn: "Id",
                        onDelete: ReferentialAction.Restrict);
                });

            migrationBuilder.CreateIndex(
                name: "IX_Rulings_PortfolioId",
                table: "Rulings",
                column: "PortfolioId");

            migrationBuilder.CreateIndex(
                name: "IX_SuspectReports_SummaryId",
                table: "SuspectReports",
                column: "SummaryId");
        }

        /// <inheritdoc />
        protected override void Down(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.DropTable(
                name: "Rulings");

            migrationBuilder.DropTable(
                name: "SuspectReports");

            migrationBuilder.DropColumn(
                name: "ExportChangeKwh",
                table: "Uploads");

            migrationBuilder.DropColumn(
                name: "ExportKwh",
                table: "Uploads");

            migrationBuilder.DropColumn(
                name: "HasRegisterReads",
                table: "Uploads");

            migrationBuilder.DropColumn(
                name: "ImportChangeKwh",
                table: "Uploads");

            migrationBuilder.DropColumn(
                name: "ImportKwh",
                table: "Uploads");

            migrationBuilder.DropColumn(
                name: "IntervalMinutes",
                table: "Uploads");

            migrationBuilder.DropColumn(
                name: "IsReplayed",
                table: "Uploads");

            migrationBuilder.DropColumn(
                name: "Layout",
                table: "Uploads");

            migrationBuilder.DropColumn(
                name: "RewrittenAt",
                table: "Uploads");

            migrationBuilder.DropColumn(
                name: "TotalKwh",
                table: "PortfolioSummaries");

            migrationBuilder.DropColumn(
                name: "TotalKwh",
                table: "MeterSummaries");

            migrationBuilder.DropColumn(
                name: "FilesClearedAt",
                table: "Erasures");

            migrationBuilder.DropColumn(
                name: "WaitingSince",
                table: "Deployments");
        }
    }
}
