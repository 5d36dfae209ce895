using System;
using Microsoft.EntityFrameworkCore.Migrations;

#nullable disable

namespace LoadForecast.Migrations.Sqlite.Migrations
{
    /// <inheritdoc />
    public partial class Partitions : Migration
    {
        /// <inheritdoc />
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.DropIndex(
                name: "IX_PortfolioSummaries_PortfolioId",
                table: "PortfolioSummaries");

            migrationBuilder.AddColumn<bool>(
                name: "IsStaged",
                table: "PortfolioSummaries",
                type: "INTEGER",
                nullable: false,
                defaultValue: false);

            migrationBuilder.AddColumn<double>(
                name: "SolarKw",
                table: "MeterSummaries",
                type: "REAL",
                nullable: true);

            migrationBuilder.AddColumn<bool>(
                name: "IsStaged",
                table: "KeptStates",
                type: "INTEGER",
                nullable: false,
                defaultValue: false);

            migrationBuilder.AddColumn<int>(
                name: "Partition",
                table: "KeptStates",
                type: "INTEGER",
                nullable: true);

            migrationBuilder.AddColumn<bool>(
                name: "AwaitsParts",
                table: "Jobs",
                type: "INTEGER",
                nullable: false,
                defaultValue: false);

            migrationBuilder.AddColumn<Guid>(
                name: "LeadId",
                table: "Jobs",
                type: "TEXT",
                nullable: true);

            migrationBuilder.AddColumn<int>(
                name: "Pass",
                table: "Jobs",
                type: "INTEGER",
                nullable: false,
                defaultValue: 0);

            migrationBuilder.AddColumn<int>(
                name: "Passes",
                table: "Jobs",
                type: "INTEGER",
                nullable: false,
                defaultValue: 0);

            migrationBuilder.AddColumn<Guid>(
                name: "YieldsTo",
                table: "Jobs",
                type: "TEXT",
                nullable: true);

            migrationBuilder.AddColumn<bool>(
                name: "IsStaged",
                table: "IssuedForecasts",
                type: "INTEGER",
                nullable: false,
                defaultValue: false);

            migrationBuilder.AddColumn<bool>(
                name: "HasExport",
                table: "DataVersions",
                type: "INTEGER",
                nullable: false,
                defaultValue: false);

            migrationBuilder.AddColumn<bool>(
                name: "IsRemoved",
                table: "DataVersions",
                type: "INTEGER",
                nullable: false,
                defaultValue: false);

            // SQLite reaches a column only through those before it, so the large one comes last.
            migrationBuilder.CreateTable(
                name: "JobNotes",
                columns: table => new
                {
                    Id = table.Column<Guid>(type: "TEXT", nullable: false),
                    JobId = table.Column<Guid>(type: "TEXT", nullable: false),
                    Name = table.Column<string>(type: "TEXT", maxLength: 100, nullable: false),
                    Position = table.Column<int>(type: "INTEGER", nullable: false),
                    TenantId = table.Column<Guid>(type: "TEXT", nullable: false),
                    Data = table.Column<byte[]>(type: "BLOB", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_JobNotes", x => x.Id);
                    table.ForeignKey(
                        name: "FK_JobNotes_Jobs_JobId",
                        column: x => x.JobId,
                        principalTable: "Jobs",
                        principalColumn: "Id",
                        onDelete: ReferentialAction.Cascade);
                    table.ForeignKey(
                        name: "FK_JobNotes_Tenants_TenantId",
                        column: x => x.TenantId,
                        principalTable: "Tenants",
                        principalColumn: "Id",
                        onDelete: ReferentialAction.Restrict);
                });

            migrationBuilder.CreateTable(
                name: "RosterEntries",
                columns: table => new
                {
                    Id = table.Column<Guid>(type: "TEXT", nullable: false),
                    PortfolioId = table.Column<Guid>(type: "TEXT", nullable: false),
                    MeterId = table.Column<string>(type: "TEXT", maxLength: 100, nullable: false),
                    Number = table.Column<int>(type: "INTEGER", nullable: false),
                    JobId = table.Column<Guid>(type: "TEXT", nullable: false),
                    Attempt = table.Column<int>(type: "INTEGER", nullable: false),
                    TenantId = table.Column<Guid>(type: "TEXT", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_RosterEntries", x => x.Id);
                    table.ForeignKey(
                        name: "FK_RosterEntries_Portfolios_PortfolioId",
                        column: x => x.PortfolioId,
                        principalTable: "Portfolios",
                        principalColumn: "Id",
                        onDelete: ReferentialAction.Cascade);
                    table.ForeignKey(
                        name: "FK_RosterEntries_Tenants_TenantId",
                        column: x => x.TenantId,
                        principalTable: "Tenants",
                        principalColumn: "Id",
                        onDelete: ReferentialAction.Restrict);
                });

            migrationBuilder.CreateTable(
                name: "Segments",
                columns: table => new
                {
                    Id = table.Column<Guid>(type: "TEXT", nullable: false),
                    PortfolioId = table.Column<Guid>(type: "TEXT", nullable: false),
                    Bundle = table.Column<int>(type: "INTEGER", nullable: false),
                    Month = table.Column<int>(type: "INTEGER", nullable: false),
                    FirstMinute = table.Column<int>(type: "INTEGER", nullable: false),
                    EndMinute = table.Column<int>(type: "INTEGER", nullable: false),
                    FirstVersion = table.Column<int>(type: "INTEGER", nullable: false),
                    LastVersion = table.Column<int>(type: "INTEGER", nullable: false),
                    JobId = table.Column<Guid>(type: "TEXT", nullable: true),
                    Attempt = table.Column<int>(type: "INTEGER", nullable: false),
                    TenantId = table.Column<Guid>(type: "TEXT", nullable: false),
                    Data = table.Column<byte[]>(type: "BLOB", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_Segments", x => x.Id);
                    table.ForeignKey(
                        name: "FK_Segments_Portfolios_PortfolioId",
                        column: x => x.PortfolioId,
                        principalTable: "Portfolios",
                        principalColumn: "Id",
                        onDelete: ReferentialAction.Cascade);
                    table.ForeignKey(
                        name: "FK_Segments_Tenants_TenantId",
                        column: x => x.TenantId,
                        principalTable: "Tenants",
                        principalColumn: "Id",
                        onDelete: ReferentialAction.Restrict);
                });

            migrationBuilder.CreateTable(
                name: "SettledParts",
                columns: table => new
                {
                    Id = table.Column<Guid>(type: "TEXT", nullable: false),
                    PortfolioId = table.Column<Guid>(type: "TEXT", nullable: false),
                    Partition = table.Column<int>(type: "INTEGER", nullable: false),
                    Kind = table.Column<string>(type: "TEXT", maxLength: 20, nullable: false),
                    Month = table.Column<int>(type: "INTEGER", nullable: false),
                    Stamp = table.Column<string>(type: "TEXT", maxLength: 64, nullable: false),
                    TenantId = table.Column<Guid>(type: "TEXT", nullable: false),
                    Data = table.Column<byte[]>(type: "BLOB", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_SettledParts", x => x.Id);
                    table.ForeignKey(
                        name: "FK_SettledParts_Portfolios_PortfolioId",
                        column: x => x.PortfolioId,
                        principalTable: "Portfolios",
                        principalColumn: "Id",
                        onDelete: ReferentialAction.Cascade);
                    table.ForeignKey(
                        name: "FK_SettledParts_Tenants_TenantId",
                        column: x => x.TenantId,
                        principalTable: "Tenants",
                        principalColumn: "Id",
                        onDelete: ReferentialAction.Restrict);
                });

            migrationBuilder.CreateIndex(
                name: "IX_PortfolioSummaries_PortfolioId",
                table: "PortfolioSummaries",
                column: "PortfolioId");

            migrationBuilder.CreateIndex(
                name: "IX_Jobs_LeadId",
                table: "Jobs",
                column: "LeadId");

            migrationBuilder.CreateIndex(
                name: "IX_Jobs_TenantId_FinishedAt",
                table: "Jobs",
                columns: new[] { "TenantId", "FinishedAt" });

            migrationBuilder.CreateIndex(
                name: "IX_JobNotes_JobId_Name_Position",
                table: "JobNotes",
                columns: new[] { "JobId", "Name", "Position" });

            migrationBuilder.CreateIndex(
                name: "IX_RosterEntries_PortfolioId_MeterId",
                table: "RosterEntries",
                columns: new[] { "PortfolioId", "MeterId" });

            migrationBuilder.CreateIndex(
                name: "IX_Segments_PortfolioId_Bundle_Month_TenantId_FirstVersion_LastVersion_JobId_Attempt",
                table: "Segments",
                columns: new[] { "PortfolioId", "Bundle", "Month", "TenantId", "FirstVersion", "LastVersion", "JobId", "Attempt" });

            migrationBuilder.CreateIndex(
                name: "IX_SettledParts_PortfolioId_Partition",
                table: "SettledParts",
                columns: new[] { "PortfolioId", "Partition" });
        }

        /// <inheritdoc />
        protected override void Down(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.DropTable(
                name: "JobNotes");

            migrationBuilder.DropTable(
                name: "RosterEntries");

            migrationBuilder.DropTable(
                name: "Segments");

            migrationBuilder.DropTable(
                name: "SettledParts");

            migrationBuilder.DropIndex(
                name: "IX_PortfolioSummaries_PortfolioId",
                table: "PortfolioSummaries");

            migrationBuilder.DropIndex(
                name: "IX_Jobs_LeadId",
                table: "Jobs");

            migrationBuilder.DropIndex(
                name: "IX_Jobs_TenantId_FinishedAt",
                table: "Jobs");

            migrationBuilder.DropColumn(
                name: "IsStaged",
                table: "PortfolioSummaries");

            migrationBuilder.DropColumn(
                name: "SolarKw",
                table: "MeterSummaries");

            migrationBuilder.DropColumn(
                name: "IsStaged",
                table: "KeptStates");

            migrationBuilder.DropColumn(
                name: "Partition",
                table: "KeptStates");

            migrationBuilder.DropColumn(
                name: "AwaitsParts",
                table: "Jobs");

            migrationBuilder.DropColumn(
                name: "LeadId",
                table: "Jobs");

            migrationBuilder.DropColumn(
                name: "Pass",
                table: "Jobs");

            migrationBuilder.DropColumn(
                name: "Passes",
                table: "Jobs");

            migrationBuilder.DropColumn(
                name: "YieldsTo",
                table: "Jobs");

            migrationBuilder.DropColumn(
                name: "IsStaged",
                table: "IssuedForecasts");

            migrationBuilder.DropColumn(
                name: "HasExport",
                table: "DataVersions");

            migrationBuilder.DropColumn(
                name: "IsRemoved",
                table: "DataVersions");

            migrationBuilder.CreateIndex(
                name: "IX_PortfolioSummaries_PortfolioId",
                table: "PortfolioSummaries",
                column: "PortfolioId",
                unique: true);
        }
    }
}
